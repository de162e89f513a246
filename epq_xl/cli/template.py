"""epq-xl template"""

from argparse import Namespace

from epq_xl.cli.main import CommandError
from epq_xl.files.limits import FileError
from epq_xl.files.saving import save
from epq_xl.templates import TEMPLATES, build


def template(options: Namespace) -> int:
    path, suffixes = options.output, TEMPLATES[options.name].suffixes
    if path.suffix.lower() not in suffixes:
        raise CommandError(f"{path} must end in {' or '.join(suffixes)}")
    if path.exists() and not options.force:
        raise CommandError(f"{path} exists, and may hold your figures; choose another name, or add --force")
    try:
        save(path, build(options.name, path.suffix.lower()))
    except FileError as error:
        raise CommandError(f"{path} {error}") from None
    print(f"Wrote {path}.")
    return 0
