import type { CommandServices } from '../context';
import type { Module } from './module';

/** The code of a module that is off is never loaded. */
export function openModules(services: CommandServices): Module[] {
  return services.resolver.registry.modules.map((name) => {
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    const { open } = require(`./${name}`) as { open(services: CommandServices): Module };
    return open(services);
  });
}
