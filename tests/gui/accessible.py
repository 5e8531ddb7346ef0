"""A program's tree of accessible objects, read over D-Bus.

Not with pyatspi, which asks one question at a time: a window that is drawing answers one or two for
each frame. Here one question fetches every name, and all of a level's others are under way at once.
"""

import collections
import functools

import gi

gi.require_version("Atspi", "2.0")
from gi.repository import Atspi, Gio, GLib  # noqa: E402

ROOT = "/org/a11y/atspi/accessible/root"
ACCESSIBLE = "org.a11y.atspi.Accessible"
ATTEMPTS = 20
# A child that takes another's place, and has never been asked for, leaves no trace in the cache.
# So after a search in vain, one in this many is thorough.
DOUBT_PERIOD = 3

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

    def is_checked(self):
        return self.has_state(Atspi.StateType.CHECKED)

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
        self.children = {}
        self.visible = set()
        self.n_vain_searches = 0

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
        return items

    def read_items(self, paths):
        questions = {}
        for path in paths:
            questions[path, 0] = property_question(path, "ChildCount")
            questions[path, 1] = property_question(path, "Name")
            questions[path, 2] = (path, ACCESSIBLE, "GetRole", None)
        answers = ask_all(self.peer, questions)
        return {path: Item(None, None, *(answers[path, i] for i in range(3))) for path in paths}

    def read_children(self, items, parents):
        places = [(path, i) for path in parents for i in range(items[path].n_children or 0)]
        found = ask_children(self.peer, places)
        self.children |= {path: [] for path in parents}
        for parent, index in filter(found.get, places):
            self.children[parent].append((index, found[parent, index]))

    def read(self, trusts_cache):
        """The root of what is visible."""
        # The cache lists the root as having no children.
        items = self.read_cache() | self.read_items([ROOT])
        cached = collections.defaultdict(list)
        for path, item in items.items():
            cached[item.parent].append((item.index, path))
        # One that has hidden or new children is not among these.
        settled = {
            path
            for path, children in self.children.items()
            if trusts_cache and path in items and len(children) == items[path].n_children
            and children == sorted(cached[path])
        }
        # Most of the others are known from the last time, and can be asked for all at once.
        self.read_children(items, (self.visible & items.keys()) - settled)
        settled |= self.visible & items.keys()

        root = Node(self.peer, ROOT, None, 0)
        level = [root]
        while level:
            paths = {node.path for node in level}
            items |= self.read_items(paths - items.keys())
            self.read_children(items, paths - settled)
            for node in level:
                node.name = items[node.path].name or ""
                node.role = Atspi.role_get_name(items[node.path].role or 0)
                node.children = [
                    Node(self.peer, path, node, index) for index, path in self.children[node.path]
                ]
            level = [child for node in level for child in node.children]
        self.visible = {node.path for node in root.walk()}
        return root

    def are_in_place(self, nodes):
        links = {(n.parent.path, n.index): n.path for node in nodes for n in node.list_lineage()}
        return ask_children(self.peer, links) == links

    def search(self, accepts, is_thorough):
        """The nodes that are accepted, in the order of the tree. Unless it is thorough, it may
        overlook one twice."""
        is_thorough |= self.n_vain_searches % DOUBT_PERIOD == 1
        for attempt in range(ATTEMPTS):
            root = self.read(trusts_cache=not is_thorough and attempt == 0)
            nodes = list(filter(accepts, root.walk()))
            if self.are_in_place(nodes):
                self.n_vain_searches = 0 if nodes else self.n_vain_searches + 1
                return nodes
        raise AssertionError("The window never stops changing")
