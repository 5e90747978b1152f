import { KeyObject, randomBytes, webcrypto } from 'node:crypto'
import { isIP } from 'node:net'
import type { Extension, X509Certificate } from '@peculiar/x509'
import { DAY_MS } from '../../../shared/time.ts'
import { PRIVATE_RANGES } from './names.ts'

/** A certificate and its private key, as PEM. */
export interface KeyedCertificate {
  cert: string
  key: string
}

export interface Authority {
  /** Its key was never stored, so nothing can ever be signed outside the intermediate's limits. */
  root: string
  intermediate: KeyedCertificate
}

interface Issuer {
  certificate: X509Certificate
  key: webcrypto.CryptoKey
}

/** A clock that says less has not been set. */
export const KNOWN_PAST = Date.parse('2025-01-01')
/** Devices trust a root for good, so its dates must not come from a clock that may be wrong. */
const AUTHORITY_VALIDITY = { from: KNOWN_PAST, to: Date.parse('2100-01-01') }
/** The longest that every browser accepts. */
const LEAF_DAYS = 397
/** A device's clock may be behind ours. */
export const BACKDATED_DAYS = 2
const ALGORITHM = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' }
const NAME_CONSTRAINTS = '2.5.29.30'

/** Slow to load, and needed about once a year. */
async function library(): Promise<typeof import('@peculiar/x509')> {
  await import('reflect-metadata')
  return import('@peculiar/x509')
}

/**
 * A root and an intermediate that can vouch for `name`, localhost and private addresses only. Both carry the
 * limits, because some systems ignore those of a root that the user added.
 */
export async function makeAuthority(name: string): Promise<Authority> {
  const x509 = await library()
  const limits = await nameConstraints(name)
  const signsCertificates = (levelsBelow: number): Extension[] => [
    new x509.BasicConstraintsExtension(true, levelsBelow, true),
    new x509.KeyUsagesExtension(x509.KeyUsageFlags.keyCertSign | x509.KeyUsageFlags.cRLSign, true),
    new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
    limits,
  ]
  // Tells two roots of one computer apart in a phone's list.
  const title = `synctool ${name.slice(0, 36)} ${randomBytes(2).toString('hex')}`
  const root = await sign(title, signsCertificates(1), AUTHORITY_VALIDITY)
  const intermediate = await sign(`${title} issuer`, signsCertificates(0), AUTHORITY_VALIDITY, root)
  return { root: `${root.certificate.toString('pem')}\n`, intermediate: asPem(intermediate) }
}

/** A server's certificate for `hosts`, which are names and addresses. */
export async function makeLeaf(
  { intermediate }: Authority,
  hosts: string[],
  now: number,
): Promise<KeyedCertificate> {
  const x509 = await library()
  const keyBytes = x509.PemConverter.decodeFirst(intermediate.key)
  const issuer = {
    certificate: new x509.X509Certificate(intermediate.cert),
    key: await webcrypto.subtle.importKey('pkcs8', keyBytes, ALGORITHM, false, ['sign']),
  }
  const extensions = [
    new x509.BasicConstraintsExtension(false, undefined, true),
    new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature, true),
    new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
    new x509.SubjectAlternativeNameExtension(
      hosts.map((value) => ({ type: isIP(value) ? 'ip' : 'dns', value })),
    ),
  ]
  const from = now - BACKDATED_DAYS * DAY_MS
  // With a space in it, no verifier takes the subject for a host name and holds it to the limits.
  return asPem(await sign('synctool server', extensions, { from, to: from + LEAF_DAYS * DAY_MS }, issuer))
}

/** Makes a key and its certificate. Without an issuer it signs itself. */
async function sign(
  title: string,
  extensions: Extension[],
  { from, to }: { from: number; to: number },
  issuer?: Issuer,
): Promise<Issuer> {
  const x509 = await library()
  const { publicKey, privateKey } = await webcrypto.subtle.generateKey(ALGORITHM, true, ['sign', 'verify'])
  const subject = new x509.Name([{ CN: [title] }])
  const certificate = await x509.X509CertificateGenerator.create({
    subject,
    issuer: issuer?.certificate.subjectName ?? subject,
    notBefore: new Date(from),
    notAfter: new Date(to),
    signingAlgorithm: ALGORITHM,
    publicKey,
    signingKey: issuer?.key ?? privateKey,
    extensions: [
      ...extensions,
      await x509.SubjectKeyIdentifierExtension.create(publicKey),
      await x509.AuthorityKeyIdentifierExtension.create(issuer?.certificate.publicKey ?? publicKey),
    ],
  })
  return { certificate, key: privateKey }
}

/** Limits on names alone would leave every address allowed, so both kinds are listed. */
async function nameConstraints(name: string): Promise<Extension> {
  const x509 = await library()
  const { AsnConvert } = await import('@peculiar/asn1-schema')
  const { GeneralName, GeneralSubtree, GeneralSubtrees, NameConstraints } = await import(
    '@peculiar/asn1-x509'
  )
  const permitted = [
    ...[name, 'localhost'].map((dNSName) => new GeneralName({ dNSName })),
    ...PRIVATE_RANGES.map((iPAddress) => new GeneralName({ iPAddress })),
  ]
  const permittedSubtrees = new GeneralSubtrees(permitted.map((base) => new GeneralSubtree({ base })))
  const value = AsnConvert.serialize(new NameConstraints({ permittedSubtrees }))
  return new x509.Extension(NAME_CONSTRAINTS, true, value)
}

function asPem({ certificate, key }: Issuer): KeyedCertificate {
  return {
    cert: `${certificate.toString('pem')}\n`,
    key: String(KeyObject.from(key).export({ type: 'pkcs8', format: 'pem' })),
  }
}
