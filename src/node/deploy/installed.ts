// What is installed or running on this machine already, and would be in a deployment's way. install.sh looks again.

import { once } from 'node:events'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { connect } from 'node:net'
import { dirname, join } from 'node:path'
import { Fault } from '../../shared/fault.ts'
import { findHolder } from '../store/lock.ts'
import { findToolsIn } from '../tools/find-tools.ts'
import type { Deployment } from './model.ts'

export interface Installed {
  service: string
  /** The folder that it serves. */
  place: string
  port: number
  /** Without its last slash. */
  url?: string
}

export function installedUnits(folder = '/etc/systemd/system'): Installed[] {
  const names = existsSync(folder)
    ? readdirSync(folder).filter((name) => /^synctool-[^.]+\.service$/.test(name))
    : []
  return names.flatMap((name) => {
    try {
      const text = readFileSync(join(folder, name), 'utf8')
      const place = /^WorkingDirectory=(.*)$/m.exec(text)?.[1]?.replaceAll('%%', '%') ?? ''
      const url = / --url "?([^\s"]+)/.exec(text)?.[1]?.replace(/\/$/, '')
      return {
        service: name.replace('.service', ''),
        place,
        url,
        port: Number(/ --port (\d+) /.exec(text)?.[1]),
      }
    } catch {
      return []
    }
  })
}

/** A unit that serves one of these folders serves these tools and no others, so this deployment replaces it. */
export function placesOf({ folder, toolSet }: Deployment): string[] {
  const [only, other] = toolSet.tools
  const places = [folder, ...toolSet.tools.map((tool) => tool.folder)]
  if (!other && isAloneIn(dirname(only.folder))) places.push(dirname(only.folder))
  // As in the unit, where a last "/" keeps a final space part of the name.
  return [...new Set(places)].map((place) => place.replace(/[\s\\]$/, '$&/'))
}

function isAloneIn(parent: string): boolean {
  try {
    return findToolsIn(parent, false).length <= 1
  } catch {
    return false
  }
}

/** Two sites in front of one port would show one's tools under the other's name, and its sign-in. */
export async function refuseClashes(deployment: Deployment, units = installedUnits()): Promise<void> {
  const { port, folder, dataFolders } = deployment
  const places = placesOf(deployment)
  // A unit whose folder is gone is this one's if it has its name or its address: the folder was moved.
  const hasMoved = ({ place, service, url }: Installed): boolean =>
    !existsSync(place) && (service === deployment.service || url === deployment.url.replace(/\/$/, ''))
  const others = units.filter((unit) => !places.includes(unit.place) && !hasMoved(unit))
  const holders = await Promise.all(dataFolders.map(findHolder))
  const above = others.find(
    ({ place, port: own }) => place === dirname(folder) && holders.some((one) => portOf(one) === own),
  )
  if (above)
    throw new Fault(
      'taken',
      `${above.service} serves this tool with others. Run deploy-config in ${above.place}.`,
    )
  const rival = others.find((unit) => unit.port === port)
  const isOurs =
    holders.some((holder) => portOf(holder) === port) ||
    units.some((unit) => unit.port === port && hasMoved(unit))
  if (!rival && (isOurs || !(await isListenedOn(port)))) return
  let free = port + 1
  while (units.some((unit) => unit.port === free) || (await isListenedOn(free))) free++
  const by = rival ? `${rival.service}, which serves ${rival.place}` : 'another program'
  throw new Fault('taken', `Port ${port} is taken by ${by}. Use --port ${free}.`)
}

const portOf = (holder: { url?: string } | undefined): number =>
  Number(holder?.url && new URL(holder.url).port)

function isListenedOn(port: number): Promise<boolean> {
  const socket = connect(port, '127.0.0.1')
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy())
}
