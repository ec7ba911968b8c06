import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { EmbeddedWorld, NEWEST_EMBEDDED_VERSION } from '../../backend/embedded/embedded-world';
import type { WorldOptions } from '../../backend/embedded/messages';
import { GAME_MODES } from '../../protocol/view/client-view';
import { GameVersion, OLDEST_VERSION } from '../../protocol/versions/game-version';
import { replaceFile } from '../../storage/durable';
import { JsonFile } from '../../storage/formats/json';
import { DataError } from '../../storage/problems';
import type { ServerFolder } from '../../storage/server-folder';
import type { Settings } from '../../storage/settings';
import type { Profile } from '../../protocol/login/authentication';
import type { BackendHooks, BackendLink, BackendPlan } from './backend-link';
import { UsageError } from '../usage-error';
import type { Workspace } from '../workspace';

type Origin = Pick<WorldOptions, 'version' | 'terrain'>;

/** Marks a world as the embedded one's own, and says how it was made. */
function markerOf(folder: ServerFolder): string {
  return join(folder.world, 'embedded-world.json');
}

function originOf(folder: ServerFolder): Origin | undefined {
  const file = folder.nameOf(markerOf(folder));
  const text = folder.read(file);
  if (text === undefined) return undefined;
  const json = new JsonFile(text, file);
  const fields = json.fields(json.root, 'the file');
  const version: unknown = fields.get('version')?.value;
  if (typeof version !== 'string')
    throw DataError.at(
      file,
      1,
      'must name the version that the world was made with, as in {"version": "1.20.4"}',
    );
  return {
    version,
    terrain: fields.get('terrain')?.value === 'hills' ? 'hills' : 'flat',
  };
}

export function embeddedVersionOf(folder: ServerFolder): string | undefined {
  return originOf(folder)?.version;
}

/** Works out how to run the embedded world. `asked` is the command line's. */
export function planEmbeddedWorld(
  folder: ServerFolder,
  settings: Settings,
  asked: { mcVersion?: string; op: readonly string[] },
): BackendPlan {
  const origin = originOf(folder);
  const world = folder.nameOf(folder.world);
  if (!origin && ['level.dat', 'region'].some((name) => existsSync(join(folder.world, name)))) {
    throw new UsageError(
      `${world} was made by another server, and the embedded world would damage it. Give that server's command with --launch, or run it and give --backend HOST:PORT.`,
    );
  }
  const name = asked.mcVersion ?? origin?.version ?? settings['mc-version'];
  const version = GameVersion.named(name);
  if (!version || version.since('1.21.5')) {
    throw new UsageError(
      `The embedded world runs Minecraft ${OLDEST_VERSION} to ${NEWEST_EMBEDDED_VERSION}, not ${name}.`,
    );
  }
  if (origin && GameVersion.named(origin.version)?.protocol !== version.protocol) {
    throw new UsageError(
      `${world} was made with Minecraft ${origin.version}, and cannot run as ${name}. Use another --dir.`,
    );
  }
  const options = {
    ...{
      version: version.dataRelease,
      packets: version.definition,
      folder: folder.world,
      serverFolder: folder.root,
      terrain: origin?.terrain ?? settings.terrain,
      motd: settings.motd,
    },
    ...{ gameMode: GAME_MODES.indexOf(settings['game-mode']), viewDistance: settings['view-distance'] },
  };
  const start: BackendPlan['start'] = async (workspace, hooks) => {
    for (const operator of asked.op) await workspace.operators.setLevel({ name: operator }, 4);
    return startEmbedded(workspace, options, hooks);
  };
  return { version, start };
}

async function startEmbedded(
  { folder, operators }: Workspace,
  options: WorldOptions,
  { log, stop }: BackendHooks,
): Promise<BackendLink> {
  const { version, terrain } = options;
  if (!originOf(folder)) await replaceFile(markerOf(folder), `${JSON.stringify({ version, terrain })}\n`);
  const report = (error: Error): void => log(`ops.json was not changed: ${error.message}`);
  const backend = new EmbeddedWorld(options, {
    log,
    stopRequested: stop,
    setOpLevel: (name, level) => void operators.setLevel({ name }, level).catch(report),
  });
  await backend.start();
  const setOpLevel = (profile: Profile): void => backend.setOpLevel(profile.name, operators.levelOf(profile));
  const prepareFor = (profile: Profile): Promise<void> =>
    operators
      .bind(profile)
      .catch(report)
      .then(() => setOpLevel(profile));
  return { backend, forwarding: { mode: 'bungeecord' }, prepareFor, setOpLevel };
}
