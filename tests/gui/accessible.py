"""Finds things by their accessible names.

The accessibility library asks one question at a time, and a window that is drawing answers one
or two for each frame. So the tree is searched with all of a level's questions under way at once.
"""

import functools

from gi.repository import Gio, GLib

ACCESSIBLE = "org.a11y.atspi.Accessible"
ATTEMPTS = 20
ROOT = "/org/a11y/atspi/accessible/root"


@functools.cache
def connect():
    place = ("org.a11y.Bus", "/org/a11y/bus", "org.a11y.Bus", "GetAddress")
    session = Gio.bus_get_sync(Gio.BusType.SESSION)
    (address,) = session.call_sync(*place, None, None, 0, -1).unpack()
    flags = Gio.DBusConnectionFlags
    return Gio.DBusConnection.new_for_address_sync(
        address, flags.AUTHENTICATION_CLIENT | flags.MESSAGE_BUS_CONNECTION
    )


def ask_all(peer, questions):
    """The answer for each key of `questions`; None from an object that has gone meanwhile."""
    answers = {}

    def take(connection, result, key):
        try:
            answers[key] = connection.call_finish(result).unpack()[0]
        except GLib.Error:
            answers[key] = None

    for key, question in questions.items():
        connect().call(peer, *question, None, 0, -1, None, take, key)
    while len(answers) < len(questions):
        GLib.MainContext.default().iteration(True)
    return answers


def read_all(peer, paths, name):
    get = ("org.freedesktop.DBus.Properties", "Get", GLib.Variant("(ss)", (ACCESSIBLE, name)))
    return ask_all(peer, {route: (path, *get) for route, path in paths.items()})


def list_paths(peer):
    """Each object's path, by the indices of the children that lead to it."""
    paths = {}
    level = {(): ROOT}
    while level:
        paths |= level
        # Not GetChildren, which in GTK 4.8 disagrees with this about a stack's pages.
        questions = {
            (*route, i): (level[route], ACCESSIBLE, "GetChildAtIndex", GLib.Variant("(i)", (i,)))
            for route, count in read_all(peer, level, "ChildCount").items()
            for i in range(count or 0)
        }
        level = {route: child[1] for route, child in ask_all(peer, questions).items() if child}
    return paths


def follow(node, route):
    for index in route:
        if node is not None:
            node = node.get_child_at_index(index)
    return node


def search(application, accepts_name):
    """The nodes whose names are accepted, in the order of the tree."""
    peer = application.app.bus_name
    for _ in range(ATTEMPTS):
        paths = list_paths(peer)
        names = read_all(peer, paths, "Name")
        routes = sorted(route for route, name in names.items() if name and accepts_name(name))
        application.clear_cache()
        nodes = [follow(application, route) for route in routes]
        if [getattr(node, "path", None) for node in nodes] == [paths[route] for route in routes]:
            return nodes
    raise AssertionError("The window never stops changing")
