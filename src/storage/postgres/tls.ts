import { X509Certificate } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { checkServerIdentity, type ConnectionOptions, type PeerCertificate } from 'node:tls';

/** For each `sslmode`, whether libpq uses TLS in its first attempt, and in its second if it makes one. */
const MODES: ReadonlyMap<string, readonly boolean[]> = new Map([
  ['disable', [false]],
  ['allow', [false, true]],
  ['prefer', [true, false]],
  ['require', [true]],
  ['verify-ca', [true]],
  ['verify-full', [true]],
  // The driver's own.
  ['no-verify', [true]],
]);
const PARAMETERS = ['sslmode', 'sslrootcert', 'sslcrl', 'sslcert', 'sslkey', 'sslpassword', 'sslnegotiation'];

/** One way to connect, in the driver's terms. */
export interface Attempt {
  readonly connectionString: string;
  readonly ssl?: false | ConnectionOptions;
  readonly sslnegotiation?: 'direct';
}

function setting(url: URL, name: string): string | undefined {
  return url.searchParams.get(name) || process.env[`PG${name.toUpperCase()}`] || undefined;
}

function fileOf(url: URL, name: string, usual: string): Buffer | undefined {
  const folder =
    process.platform === 'win32'
      ? join(process.env.APPDATA ?? '', 'postgresql')
      : join(homedir(), '.postgresql');
  const path = setting(url, name) ?? join(folder, usual);
  return existsSync(path) ? readFileSync(path) : undefined;
}

/** libpq also finds an IP address among a certificate's names, where Node looks only among its addresses. */
function checkHost(host: string, certificate: PeerCertificate): Error | undefined {
  const error = checkServerIdentity(host, certificate);
  const subject = certificate.subjectaltname?.includes('IP Address:') ? 'never' : 'always';
  const isNamed = (): boolean =>
    /^[\d.]+$/.test(host) &&
    new X509Certificate(certificate.raw).checkHost(host, { subject, wildcards: false }) !== undefined;
  return error && !isNamed() ? error : undefined;
}

function tlsOptions(url: URL, mode: string): ConnectionOptions {
  const ca = mode === 'no-verify' ? undefined : fileOf(url, 'sslrootcert', 'root.crt');
  const named = setting(url, 'sslrootcert');
  // A public authority vouches for anyone, so it will do only where the host's name is checked too.
  const usesPublicRoots = mode === 'verify-full' && (named ?? 'system') === 'system';
  if (!ca && !usesPublicRoots && (mode.startsWith('verify') || named === 'system'))
    throw new Error(
      `sslmode=${mode} needs a root certificate, and ${named ?? 'root.crt'} does not exist; name one with sslrootcert`,
    );
  const cert = fileOf(url, 'sslcert', 'postgresql.crt');
  return {
    ...(ca && { ca, crl: fileOf(url, 'sslcrl', 'root.crl') }),
    ...(cert && {
      cert,
      key: fileOf(url, 'sslkey', 'postgresql.key'),
      passphrase: setting(url, 'sslpassword'),
    }),
    // Where there is a root certificate, every mode checks against it.
    rejectUnauthorized: ca !== undefined || usesPublicRoots,
    checkServerIdentity: mode === 'verify-full' ? checkHost : () => undefined,
  };
}

/** The ways to try, in order. The driver reads `sslmode` otherwise than libpq does, and never tries a second way. */
export function attemptsFor(connectionString: string): Attempt[] {
  const [url, plain] = [new URL(connectionString), new URL(connectionString)];
  const { searchParams } = url;
  if (searchParams.has('ssl') && !searchParams.has('sslmode')) return [{ connectionString }];
  const isDirect = setting(url, 'sslnegotiation') === 'direct';
  const mode =
    setting(url, 'sslmode') ??
    (isDirect || setting(url, 'sslrootcert') === 'system' ? 'verify-full' : 'prefer');
  const uses = MODES.get(mode);
  if (!uses) throw new Error(`sslmode must be one of ${[...MODES.keys()].join(', ')}`);
  for (const name of ['ssl', ...PARAMETERS]) plain.searchParams.delete(name);
  const isSocketFile = /^(\/|%2f)/i.test(
    searchParams.get('host') || url.hostname || process.env.PGHOST || '',
  );
  return (isSocketFile ? [false] : uses).map((isSecure) => ({
    connectionString: plain.href,
    ssl: isSecure && tlsOptions(url, mode),
    ...(isDirect && { sslnegotiation: 'direct' }),
  }));
}
