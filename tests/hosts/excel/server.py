"""xlwings's real COM server class, in a process of its own. Off Windows, stand-ins take pywin32's place."""

import ctypes
import io
import sys
from importlib import import_module
from types import SimpleNamespace
from unittest import mock

_WINDOWS_ONLY = (
    "pythoncom", "pywintypes", "win32api", "win32con", "win32event", "win32gui", "win32process", "win32timezone",
    "win32com", "win32com.client", "win32com.server", "win32com.server.dispatcher", "win32com.server.policy",
    "win32com.server.util",
)  # fmt: skip


def start():
    import xlwings

    if sys.platform == "win32":
        return
    for name in _WINDOWS_ONLY:
        parent, _, last = name.rpartition(".")
        sys.modules[name] = getattr(sys.modules[parent], last) if parent else mock.MagicMock()
    ctypes.oledll = ctypes.windll = ctypes.PyDLL = mock.MagicMock()
    sys.modules["pythoncom"].__file__ = ""
    sys.modules["pywintypes"].TimeType = type("TimeType", (), {})
    sys.modules["win32com.server.util"].unwrap.side_effect = TypeError  # As for anything but a wrapped object.
    for name in "CDispatch", "CoClassBaseClass", "DispatchBaseClass":
        setattr(sys.modules["win32com.client"], name, type(name, (), {}))
    # What xlwings's __init__ does on Windows.
    xlwings.engines.add(xlwings.Engine(impl=import_module("xlwings._xlwindows").engine))
    xlwings.engines.active = xlwings.engines["excel"]
    udfs = import_module("xlwings.udfs")
    xlwings.func, xlwings.arg, xlwings.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret


def call_udf(module, name, arguments):
    return import_module("xlwings.com_server").XLPython().CallUDF(module, name, arguments)


def call_with_ranges(name, arguments):
    """As the stock add-in calls: each tuple of rows stands for a Range object, which xlwings then reads."""
    windows = import_module("xlwings._xlwindows")

    def cells(rows):
        return mock.MagicMock(
            Value=rows, Rows=SimpleNamespace(Count=len(rows)), Columns=SimpleNamespace(Count=len(rows[0]))
        )

    given = [cells(value) if isinstance(value, tuple) else value for value in arguments]
    with mock.patch.object(windows, "is_range_instance", lambda value: isinstance(value, mock.MagicMock)):
        return call_udf("epq_xl.udfs", name, given)


def stock_wrappers():
    """What the stock add-in's Import Functions writes, and the help that it registers."""
    module, text = import_module("epq_xl.udfs"), io.StringIO()
    import_module("xlwings.udfs").generate_vba_wrapper("epq_xl.udfs", module, text, SimpleNamespace(Name="Book.xlsm"))
    return text.getvalue(), {
        name: [a["doc"] for a in getattr(module, name).__xlfunc__["args"]] for name in module.__all__
    }
