"""The ports of the bundled collection, one package for each document."""
