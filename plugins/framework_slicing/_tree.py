"""Edits to a slicing tree that can be undone, and the chain's random numbers.

An edit leaves every place in the tree with the cell that it had, so only the subtrees that it
touched need to be laid out again.
"""

import numpy as np

from framework_slicing._boxes import Box, box_of
from framework_slicing._compiling import compiled, copy
from framework_slicing._records import CUT, NONE, Node, Tree

Scopes = tuple[int, int]
"""What a move returns: the two subtrees to lay out again, or NONE twice."""


@compiled
def uniform(tree: Tree) -> float:
    """From 0 up to 1, by xorshift*: each chain has its own stream, whatever thread runs it."""
    state = tree.random
    state ^= state >> np.uint64(12)
    state ^= state << np.uint64(25)
    state ^= state >> np.uint64(27)
    tree.random = state
    return np.int64((state * np.uint64(0x2545F4914F6CDD1D)) >> np.uint64(11)) * 2.0**-53


@compiled
def pick(tree: Tree, first: int, end: int) -> int:
    return first + int(uniform(tree) * (end - first))


@compiled
def edit(tree: Tree, index: int) -> Node:
    """Return a node for changing, after saving it so that the change can be undone."""
    node = tree.nodes[index]
    if not node.touched:
        copy(tree.saved[index], node)
        node.touched = True
        tree.journal[tree.touched] = index
        tree.touched += 1
    return node


@compiled
def accept(tree: Tree) -> None:
    for entry in range(tree.touched):
        tree.nodes[tree.journal[entry]].touched = False
    for entry in range(tree.touched_aims):
        tree.aim_scores[tree.aim_journal[entry].aim].touched = False
    tree.touched = tree.touched_aims = 0
    copy(tree.accepted, tree.trial)


@compiled
def undo(tree: Tree) -> None:
    for entry in range(tree.touched):
        copy(tree.nodes[tree.journal[entry]], tree.saved[tree.journal[entry]])
    for entry in range(tree.touched_aims):
        copy(tree.aim_scores[tree.aim_journal[entry].aim], tree.aim_journal[entry])
    tree.touched = tree.touched_aims = 0
    copy(tree.trial, tree.accepted)


@compiled
def set_cell(node: Node, box: Box, area: float, solid: bool) -> None:
    node.x0, node.y0, node.x1, node.y1 = box
    node.area, node.solid = area, solid


@compiled
def sibling(tree: Tree, index: int) -> int:
    parent = tree.nodes[tree.nodes[index].parent]
    return parent.low + parent.high - index


@compiled
def is_root(tree: Tree, index: int) -> bool:
    return tree.nodes[tree.nodes[index].parent].parent == NONE


@compiled
def contains(tree: Tree, outer: int, inner: int) -> bool:
    while inner != NONE and inner != outer:
        inner = tree.nodes[inner].parent
    return inner == outer


@compiled
def subtree(tree: Tree, root: int) -> int:
    """List the nodes under `root` in `tree.queue`, parents first, and return how many there are."""
    tree.queue[0] = root
    done, count = 0, 1
    while done < count:
        node = tree.nodes[tree.queue[done]]
        done += 1
        if node.kind == CUT:
            tree.queue[count], tree.queue[count + 1] = node.low, node.high
            count += 2
    return count


@compiled
def take_place(tree: Tree, newcomer: int, index: int) -> None:
    """Put `newcomer` where node `index` is, with its cell."""
    old, new = tree.nodes[index], edit(tree, newcomer)
    parent = edit(tree, old.parent)
    if parent.low == index:
        parent.low = newcomer
    else:
        parent.high = newcomer
    new.parent = old.parent
    set_cell(new, box_of(old), old.area, old.solid)


@compiled
def detach(tree: Tree, index: int) -> int:
    """Take a subtree out, leaving its parent's cell to its sibling. Returns the freed cut."""
    cut = tree.nodes[index].parent
    take_place(tree, sibling(tree, index), cut)
    edit(tree, cut).active = False
    return cut


@compiled
def attach(tree: Tree, index: int, cut: int, target: int, side: int) -> None:
    """Share `target`'s cell with a detached subtree, on the west, south, east or north."""
    take_place(tree, cut, target)
    node = tree.nodes[cut]
    node.active, node.anchored, node.axis = True, False, side % 2
    node.low, node.high = (index, target) if side < 2 else (target, index)
    edit(tree, index).parent = edit(tree, target).parent = cut


@compiled
def exchange(tree: Tree, a: int, b: int) -> None:
    """Swap two subtrees, neither of which holds the other."""
    first, second = edit(tree, a), edit(tree, b)
    above_a, above_b = edit(tree, first.parent), edit(tree, second.parent)
    a_is_low, b_is_low = above_a.low == a, above_b.low == b
    above_a.low, above_a.high = (b, above_a.high) if a_is_low else (above_a.low, b)
    above_b.low, above_b.high = (a, above_b.high) if b_is_low else (above_b.low, a)
    first.parent, second.parent = second.parent, first.parent
    box, area, solid = box_of(first), first.area, first.solid
    set_cell(first, box_of(second), second.area, second.solid)
    set_cell(second, box, area, solid)
