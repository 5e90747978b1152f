// What `#synctool` is to the type checker. In the page it is the global; in unit tests, synctool.js here.
export = synctool
