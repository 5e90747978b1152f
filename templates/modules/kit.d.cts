// What `#kit` is to the type checker. In the page it is the global; in unit tests, the kit's source.
export = synctool.kit
