import { X509Certificate } from 'node:crypto'
import { isIP } from 'node:net'
import { Fault } from '../../../shared/fault.ts'
import type { KeyedCertificate } from './issue.ts'
import { withoutBrackets } from './names.ts'

/** What the server shows over HTTPS: a certificate of its own making, or the owner's. */
export interface CertificateSource {
  /** The chain and its key. A renewal puts another object here. */
  readonly current: KeyedCertificate
  /** The name that devices should use, if there is one. */
  readonly name: string | undefined
  /** The root that devices must trust, as PEM, if the server made it. */
  readonly root: string | undefined
  /** Brings `current` up to date. It never rejects: on a failure the last good certificate stays. */
  refresh(): Promise<void>
  /** Has the next `refresh` make a certificate that no device has seen, where that is in our hands. */
  vary?(): void
  /** Gives the root to tools that have come since the start, so that it outlasts those that were there. */
  keepIn?(dataFolders: string[]): void
}

export interface CertificateFiles {
  cert: string
  key: string
}

/** What `--cert` and `--key` name, if either is given. */
export function certificateFiles({ cert, key }: Partial<CertificateFiles>): CertificateFiles | undefined {
  if (cert === undefined && key === undefined) return undefined
  if (cert && key) return { cert, key }
  throw new Fault('bad-flag', `--cert and --key go together. Add ${cert ? '--key' : '--cert'} <file>.`)
}

/** Whether the first certificate in `pem` is for this host of a URL. */
export function covers(pem: string, host: string): boolean {
  const certificate = new X509Certificate(pem)
  const bare = withoutBrackets(host)
  return Boolean(isIP(bare) ? certificate.checkIP(bare) : certificate.checkHost(bare, { subject: 'never' }))
}

export function validityOf(pem: string): { from: number; to: number } {
  const { validFrom, validTo } = new X509Certificate(pem)
  return { from: Date.parse(validFrom), to: Date.parse(validTo) }
}

export const fingerprintOf = (pem: string): string => new X509Certificate(pem).fingerprint256
