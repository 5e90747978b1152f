/** Such as "Safari on iPhone". Empty for a program that is no browser. */
export function deviceName(userAgent = ''): string {
  if (!userAgent.startsWith('Mozilla/')) return ''
  const firstIn = (names: string[]): string | undefined => names.find((name) => userAgent.includes(name))
  const browser = firstIn(['Firefox', 'Edg', 'Chrome', 'Safari'])?.replace('Edg', 'Edge') ?? 'Browser'
  const system = firstIn(['iPhone', 'iPad', 'Android', 'Mac', 'Windows', 'Linux'])
  return system ? `${browser} on ${system}` : browser
}
