"""LibreOffice Calc: an extension that passes every call to our own Python, in a process of its own."""
