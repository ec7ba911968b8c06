// What stands in the way of a launch, told from the files alone.
import { existsSync } from 'node:fs';
import { LaunchError, splitCommand } from '../../backend/launched/command';
import { GameVersion } from '../../protocol/versions/game-version';
import { parseProperties } from '../../storage/formats/properties';
import { Report } from '../../storage/problems';
import type { ServerFolder } from '../../storage/server-folder';
import type { Settings } from '../../storage/settings';
import { isOnline, sessionObstacle } from '../backends/setup-warnings';
import { PROPERTIES_FILE } from './takeover';

/** Bukkit's and vanilla's options that win over server.properties. */
const ADDRESS_OPTION = /^--(port|server-port|host|server-ip)(=|$)/;

/** A launched server's forwarding follows its own online-mode, which a launch never changes. */
export function launchedForwarding(folder: ServerFolder, { forwarding }: Settings): Settings['forwarding'] {
  if (forwarding !== 'none' && forwarding !== 'session') return forwarding;
  return isOnline(folder) ? 'session' : 'none';
}

export function eulaObstacle(folder: ServerFolder, { launch }: Settings): string | undefined {
  const text = folder.read('eula.txt');
  if (text === undefined || launch.includes('-Dcom.mojang.eula.agree=true')) return undefined;
  const answer = parseProperties(text, new Report('eula.txt')).findLast(({ key }) => key === 'eula');
  if (answer?.value.toLowerCase() === 'true') return undefined;
  return "Mojang's EULA is not accepted, and Zonewarden does not do that for you. Read https://aka.ms/MinecraftEULA, and if you agree, set eula=true in eula.txt.";
}

function commandObstacle({ launch }: Settings): string | undefined {
  try {
    const option = splitCommand(launch).find((word) => ADDRESS_OPTION.test(word));
    return (
      option &&
      `The launch command has ${option}, which would put the server beside the gateway. Leave it out, and give the public address to zonewarden start, with --host and --port.`
    );
  } catch (error) {
    if (error instanceof LaunchError) return error.message;
    throw error;
  }
}

export function launchObstacles(folder: ServerFolder, settings: Settings, mcVersion?: string): string[] {
  if (!existsSync(folder.path(PROPERTIES_FILE)))
    return [
      `${folder.root} has no ${PROPERTIES_FILE}. Give the server's folder with --dir. If the server is new, run it once by itself.`,
    ];
  const version = mcVersion === undefined ? undefined : GameVersion.named(mcVersion);
  return [
    commandObstacle(settings),
    eulaObstacle(folder, settings),
    mcVersion !== undefined && !version && `Zonewarden does not speak Minecraft ${mcVersion}.`,
    launchedForwarding(folder, settings) === 'session' && sessionObstacle(settings, version),
    folder.properties.get('enable-status') === 'false' &&
      mcVersion === undefined &&
      'With enable-status=false, the server does not tell its version. Give it with --mc-version.',
  ].filter((text) => typeof text === 'string');
}
