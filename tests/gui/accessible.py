"""A program's tree of accessible objects, read over D-Bus.

Not with pyatspi, which asks one question at a time: a window that is drawing answers one or two for
each frame. Here one question fetches every name, and all of a level's others are under way at once.
"""

import collections
import functools
import time

import gi

gi.require_version("Atspi", "2.0")
from gi.repository import Atspi, Gio, GLib  # noqa: E402

ROOT = "/org/a11y/atspi/accessible/root"
ACCESSIBLE = "org.a11y.atspi.Accessible"
ATTEMPTS = 20
# A child that takes another's place, and has never been asked for, leaves no trace in the cache.
TRUST_S = 1

Box = collections.namedtuple("Box", "x y width height")
Item = collections.namedtuple("Item", "parent index n_children name role")


@functools.cache
def connect():
    place = ("org.a11y.Bus", "/org/a11y/bus", "org.a11y.Bus", "GetAddress")
    session = Gio.bus_get_sync(Gio.BusType.SESSION)
    (address,) = session.call_sync(*place, None, None, 0, -1).unpack()
    flags = Gio.DBusConnectionFlags
    return Gio.DBusConnection.new_for_address_sync(
        address, flags.AUTHENTICATION_CLIENT | flags.MESSAGE_BUS_CONNECTION
    )


def ask(peer, path, interface, method, arguments=None):
    return connect().call_sync(peer, path, interface, method, arguments, None, 0, -1)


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


def property_question(path, name, interface="Accessible"):
    arguments = GLib.Variant("(ss)", (f"org.a11y.atspi.{interface}", name))
    return path, "org.freedesktop.DBus.Properties", "Get", arguments


def ask_children(peer, places):
    """The path of the child at each (parent, index)."""
    # Not GetChildren, which in GTK 4.8 disagrees with this about a stack's pages.
    questions = {
        (parent, index): (parent, ACCESSIBLE, "GetChildAtIndex", GLib.Variant("(i)", (index,)))
        for parent, index in places
    }
    return {place: child and child[1] for place, child in ask_all(peer, questions).items()}


def find_peer(pid):
    """The name of that process on the bus, once it has registered."""
    daemon = ("org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus")
    for peer, _ in ask("org.a11y.atspi.Registry", ROOT, ACCESSIBLE, "GetChildren")[0]:
        if ask(*daemon, "GetConnectionUnixProcessID", GLib.Variant("(s)", (peer,)))[0] == pid:
            return peer
    return None


class Node:
    """Its name, role and children are as they were when it was found. The rest is asked anew."""

    def __init__(self, peer, path, parent, index):
        self.peer, self.path, self.parent, self.index = peer, path, parent, index
        self.name = self.role = ""
        self.children = []

    def __repr__(self):
        return f"{self.role} “{self.name}”"

    def ask(self, interface, method, signature=None, *values):
        arguments = signature and GLib.Variant(signature, values)
        return ask(self.peer, self.path, f"org.a11y.atspi.{interface}", method, arguments)[0]

    def walk(self):
        yield self
        for child in self.children:
            yield from child.walk()

    def list_lineage(self):
        return [] if self.parent is None else [*self.parent.list_lineage(), self]

    def has_state(self, state):
        return bool(self.ask("Accessible", "GetState")[0] >> int(state) & 1)

    def is_sensitive(self):
        return self.has_state(Atspi.StateType.SENSITIVE)

    def is_selected(self):
        return self.has_state(Atspi.StateType.SELECTED)

    def get_description(self):
        return ask(self.peer, *property_question(self.path, "Description"))[0]

    def get_box(self):
        return Box(*self.ask("Component", "GetExtents", "(u)", Atspi.CoordType.WINDOW))

    def get_text(self):
        length = ask(self.peer, *property_question(self.path, "CharacterCount", "Text"))[0]
        return self.ask("Text", "GetText", "(ii)", 0, length)

    def set_text(self, text):
        self.ask("EditableText", "SetTextContents", "(s)", text)

    def select(self):
        self.parent.ask("Selection", "SelectChild", "(i)", self.index)

    def press(self):
        self.ask("Action", "DoAction", "(i)", 0)


class Tree:
    def __init__(self, peer):
        self.peer = peer
        self.unpacked = {}
        self.forget()

    def forget(self):
        self.children = {}
        self.since = time.monotonic()

    def read_cache(self):
        """Whatever has been asked for before, be it visible or not, by its path."""
        cache = ("/org/a11y/atspi/cache", "org.a11y.atspi.Cache", "GetItems")
        variants = ask(self.peer, *cache).get_child_value(0)
        items = {}
        for i in range(variants.n_children()):
            # Unpacking is the slow part, and few of them change.
            variant = variants.get_child_value(i)
            key = variant.get_data_as_bytes().get_data()
            if key not in self.unpacked:
                (_, path), _, (_, parent), index, n_children, _, name, role, *_ = variant.unpack()
                self.unpacked[key] = path, Item(parent, index, n_children, name, role)
            path, items[path] = self.unpacked[key]
        # It is listed as having no children.
        items.pop(ROOT, None)
        return items

    def read_items(self, paths):
        questions = {}
        for path in paths:
            questions[path, 0] = property_question(path, "ChildCount")
            questions[path, 1] = property_question(path, "Name")
            questions[path, 2] = (path, ACCESSIBLE, "GetRole", None)
        answers = ask_all(self.peer, questions)
        return {path: Item(None, None, *(answers[path, i] for i in range(3))) for path in paths}

    def read(self):
        """The root of what is visible. Children are asked for again unless the cache agrees."""
        items = self.read_cache()
        cached = collections.defaultdict(list)
        for path, item in items.items():
            cached[item.parent].append((item.index, path))

        def is_known(path):
            known = self.children.get(path, [])
            return len(known) == items[path].n_children and known == sorted(cached[path])

        root = Node(self.peer, ROOT, None, 0)
        level = [root]
        while level:
            items |= self.read_items([node.path for node in level if node.path not in items])
            places = {
                node.path: [(node.path, i) for i in range(items[node.path].n_children or 0)]
                for node in level
                if not is_known(node.path)
            }
            found = ask_children(self.peer, sum(places.values(), []))
            for path, below in places.items():
                self.children[path] = [(place[1], found[place]) for place in below if found[place]]
            for node in level:
                node.name = items[node.path].name or ""
                node.role = Atspi.role_get_name(items[node.path].role or 0)
                node.children = [
                    Node(self.peer, path, node, index)
                    for index, path in self.children.get(node.path, [])
                ]
            level = [child for node in level for child in node.children]
        return root

    def are_in_place(self, nodes):
        links = {(n.parent.path, n.index): n.path for node in nodes for n in node.list_lineage()}
        return ask_children(self.peer, links) == links

    def search(self, accepts, is_thorough):
        """The nodes that are accepted, in the order of the tree. Unless it is thorough, it may
        overlook one for up to TRUST_S."""
        if is_thorough or time.monotonic() - self.since > TRUST_S:
            self.forget()
        for _ in range(ATTEMPTS):
            nodes = list(filter(accepts, self.read().walk()))
            if self.are_in_place(nodes):
                return nodes
            self.forget()
        raise AssertionError("The window never stops changing")
