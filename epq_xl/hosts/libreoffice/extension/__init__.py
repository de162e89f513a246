"""The code that runs inside LibreOffice, as the package `epq_xl_office`.

It runs on LibreOffice's own Python, so it keeps to the standard library of Python 3.9 and imports
nothing from epq_xl. It holds no mathematics and no table logic.
"""
