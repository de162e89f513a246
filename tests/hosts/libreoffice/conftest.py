import os

import pytest

from tests.hosts.libreoffice.office import Office, Profile, why_not


def skip_for(reason):
    """In CI nothing may be skipped."""
    if reason:
        (pytest.fail if os.environ.get("EPQ_XL_REQUIRE_LIBREOFFICE") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def new_profile(tmp_path_factory):
    skip_for(why_not())

    def make():
        profile = Profile(tmp_path_factory.mktemp("l'été & co"))
        done = profile.command("install", "libreoffice")
        assert done.returncode == 0, done.stderr
        return profile

    return make


@pytest.fixture(scope="session")
def office(new_profile):
    with Office(new_profile()) as running:
        yield running


@pytest.fixture
def book(office):
    with office.open() as document:
        yield document
