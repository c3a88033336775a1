"""The whole cascade, on 512 outcomes at a time."""
