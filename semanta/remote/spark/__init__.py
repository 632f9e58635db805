"""The back end for Spark. It needs the `spark` extra."""
