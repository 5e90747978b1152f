if (typeof synctool === 'undefined' || !synctool.kit)
  throw new Error('Load synctool.js and synctool-kit.js before synctool-table.js.')
