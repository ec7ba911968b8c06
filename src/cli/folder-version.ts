import { GameVersion } from '../protocol/game-version';
import type { ServerFolder } from '../storage/server-folder';
import { embeddedVersionOf } from './embedded-setup';
import { UsageError } from '../app/usage-error';
import { readSettings } from './workspace';

/** The version whose names for blocks, items and entities a folder's rules use. */
export function versionOf(folder: ServerFolder): GameVersion {
  const name = embeddedVersionOf(folder) ?? readSettings(folder)['mc-version'];
  const version = GameVersion.named(name);
  if (!version)
    throw new UsageError(`Minecraft ${name} is not supported. Set mc-version in zonewarden.yaml.`);
  return version;
}
