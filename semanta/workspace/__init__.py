"""The public entry: opens a workspace, keeps its index fresh and hands each query on."""

from semanta.workspace.exploring import Exploring
from semanta.workspace.keeping import Keeping
from semanta.workspace.linking import Linking
from semanta.workspace.reaching import Reaching


class Workspace(Linking, Exploring, Keeping, Reaching):
    """A folder of RDF files and documents. Every query first takes in the files that have changed.

    One workspace may serve many threads, and several processes may open the same folder.
    """
