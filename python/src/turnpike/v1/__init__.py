"""The gRPC stubs of a master, as python/generate-stubs makes them."""
