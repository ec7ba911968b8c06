import { UsageError } from '../app/usage-error';
import type { Settings } from '../storage/settings';

/** The flags that override settings. */
export interface Flags {
  readonly host?: string;
  readonly port?: number;
  readonly offline?: boolean;
  readonly backend?: string;
  readonly launch?: string;
}

export function withFlags(settings: Settings, { host, port, backend, launch, offline }: Flags): Settings {
  if (launch?.trim() === '')
    throw new UsageError('--launch takes a command, such as "java -Xmx4G -jar server.jar nogui".');
  return {
    ...settings,
    ...{ host: host ?? settings.host, port: port ?? settings.port, backend: backend ?? settings.backend },
    launch: launch?.trim() ?? (backend ? '' : settings.launch),
    'online-mode': settings['online-mode'] && !offline,
  };
}
