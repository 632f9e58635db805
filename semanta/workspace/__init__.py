"""The public entry: opens a workspace, keeps its index fresh and hands each query on."""

from semanta.workspace.workspace import Workspace

__all__ = ["Workspace"]
