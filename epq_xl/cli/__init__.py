"""The epq-xl command."""
