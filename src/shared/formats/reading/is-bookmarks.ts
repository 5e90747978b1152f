/** Whether the start of some markup is that of an export of bookmarks. */
export const isBookmarks = (head: string): boolean =>
  /NETSCAPE-Bookmark-file|<title>\s*(Pocket Export|Instapaper)|<dt>\s*<(a|h3)\s|\stime_added=/i.test(head)
