/** What the server tells the page that leads to HTTPS. */
export interface Plan {
  /** The way from the page to the tool, or to the launcher. */
  root: string
  signedIn: boolean
  /** Whether the page came over HTTPS already. */
  isSecure: boolean
  /** Whether the server speaks HTTPS. */
  isOffered: boolean
  /** Whether a device must trust the server's own root first. */
  hasRoot: boolean
  /** The HTTPS origin under the server's name, which outlasts a change of its address. */
  byName?: string
  /** The HTTPS origin of the host in use now, if the certificate is for it. */
  byAddress?: string
}
