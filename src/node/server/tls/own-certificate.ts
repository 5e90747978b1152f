import { createPrivateKey, X509Certificate } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { createSecureContext } from 'node:tls'
import { Fault, messageOf, type Warn } from '../../../shared/fault.ts'
import { type CertificateFiles, type CertificateSource, validityOf } from './certificate.ts'
import type { KeyedCertificate } from './issue.ts'

/** The owner's certificate. Its files are read for each connection, so a renewal needs no restart. */
export class OwnCertificate implements CertificateSource {
  current: KeyedCertificate
  readonly root = undefined
  readonly #files: CertificateFiles
  readonly #warn: Warn
  #lastWarning = ''

  constructor(files: CertificateFiles, warn: Warn) {
    this.#files = files
    this.#warn = warn
    this.current = this.#checked(this.#read())
    this.#tell(this.#expiry())
  }

  get name(): string | undefined {
    const names = new X509Certificate(this.current.cert).subjectAltName?.toLowerCase().split(', ')
    return names?.map((entry) => /^dns:([a-z\d.-]+)$/.exec(entry)?.[1]).find(Boolean)
  }

  async refresh(): Promise<void> {
    try {
      const read = this.#read()
      if (read.cert !== this.current.cert || read.key !== this.current.key) this.current = this.#checked(read)
      this.#tell(this.#expiry())
    } catch (error) {
      // A renewal writes two files, and a connection may come between them.
      this.#tell(`${messageOf(error)} The earlier certificate stays in use.`)
    }
  }

  #read(): KeyedCertificate {
    const read = (flag: 'cert' | 'key'): string => {
      try {
        return readFileSync(this.#files[flag], 'utf8')
      } catch (error) {
        throw new Fault('bad-certificate', `--${flag} cannot be read: ${messageOf(error)}.`)
      }
    }
    return { cert: read('cert'), key: read('key') }
  }

  #checked(read: KeyedCertificate): KeyedCertificate {
    const { cert, key } = this.#files
    const certificate = parsed(
      () => new X509Certificate(read.cert),
      `${cert} is not a certificate in PEM form.`,
    )
    const privateKey = parsed(
      () => createPrivateKey({ key: read.key, passphrase: '' }),
      `${key} is not a private key in PEM form, or it has a passphrase.`,
    )
    if (!certificate.checkPrivateKey(privateKey))
      throw new Fault('bad-certificate', `${key} is not the key of the first certificate in ${cert}.`)
    parsed(() => createSecureContext(read), `${cert} has a damaged chain, or a key too weak for TLS.`)
    return read
  }

  #expiry(): string {
    const { to } = validityOf(this.current.cert)
    const day = new Date(to).toISOString().slice(0, 10)
    return to < Date.now()
      ? `${this.#files.cert} expired on ${day}. Devices are offline until it is renewed.`
      : ''
  }

  #tell(warning: string): void {
    if (warning && warning !== this.#lastWarning) this.#warn(warning)
    this.#lastWarning = warning
  }
}

function parsed<Value>(parse: () => Value, problem: string): Value {
  try {
    return parse()
  } catch (error) {
    throw new Fault('bad-certificate', problem, 400, error)
  }
}
