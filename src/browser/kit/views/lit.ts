// The client's renderer, looked up at each use: the kit's helpers also load where there is no client.
export const html: typeof synctool.html = (...parts) => synctool.html(...parts)
export const svg: typeof synctool.svg = (...parts) => synctool.svg(...parts)
