"""From a path to text: files, archives, compression and encodings."""
