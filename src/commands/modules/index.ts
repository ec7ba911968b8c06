import type { CommandServices } from '../context';
import type { Module } from './module';

/** The code of a module that is off is never loaded. The others are opened once, since they keep state. */
export function openModules(services: CommandServices): readonly Module[] {
  services.modules ??= services.resolver.registry.modules.map((name) => {
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    const { open } = require(`./${name}`) as { open(services: CommandServices): Module };
    return open(services);
  });
  return services.modules as readonly Module[];
}
