"""Lends LibreOffice's objects to the tests. It runs on the system's Python, the only one that has `uno`.

A request is a pickle of an action and its operands. An object travels as a list that holds its number.
"""

import pickle
import sys
import time

import uno
from com.sun.star.connection import NoConnectException

ACTIONS = {"get": getattr, "set": setattr, "call": lambda function, *arguments: function(*arguments)}


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    for _ in range(1200):
        try:
            return resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
        except NoConnectException:
            time.sleep(0.1)
    sys.exit("LibreOffice did not start")


def lent(value):
    if isinstance(value, tuple):
        return tuple(map(lent, value))
    if value is None or isinstance(value, (str, int, float)):
        return value
    objects.append(value)
    return [len(objects) - 1]


def returned(value):
    if isinstance(value, tuple):
        return tuple(map(returned, value))
    return objects[value[0]] if isinstance(value, list) else value


objects = [uno, connect(sys.argv[1])]
while sys.stdin.buffer.peek(1):
    action, *operands = returned(pickle.load(sys.stdin.buffer))
    try:
        reply = True, lent(ACTIONS[action](*operands))
    except Exception as error:
        reply = False, f"{type(error).__name__}: {error}"
    pickle.dump(reply, sys.stdout.buffer, 4)
    sys.stdout.buffer.flush()
