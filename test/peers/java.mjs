// Minestom from Maven Central, and our small Java programs compiled against it.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { promisify } from 'node:util';

/** By game version, in the group net.minestom. */
export const MINESTOM_RELEASES = {
  '1.20.4': 'minestom-snapshots:43ed60d937',
  '1.21.1': 'minestom-snapshots:bb7acc2e77',
  '1.21.4': 'minestom-snapshots:a1d1920a04',
  '1.21.5': 'minestom:2025.07.08-1.21.5',
  '1.21.8': 'minestom:2025.10.05-1.21.8',
  '1.21.11': 'minestom:2026.04.13-1.21.11',
  '26.1.2': 'minestom:2026.07.01-26.1.2',
  26.2: 'minestom:2026.08.28-26.2',
};

const JDK_NEEDED = 25;
const CACHE = resolve('node_modules/.cache/minestom');
/** Minestom for 1.20.4 names these, and Maven Central does not have them. */
const UNPUBLISHED_GROUPS = ['com.github.MadMartian', 'com.github.Minestom'];

async function run(program, args) {
  try {
    await promisify(execFile)(program, args, { maxBuffer: 2 ** 26 });
  } catch (error) {
    throw new Error(`${program} failed:\n${error.stdout ?? ''}${error.stderr || error.message}`);
  }
}

function jdkProgram(name) {
  const installed = existsSync('/usr/lib/jvm')
    ? readdirSync('/usr/lib/jvm').map((folder) => join('/usr/lib/jvm', folder))
    : [];
  const home = [process.env.JAVA_HOME ?? [], installed].flat().find((folder) => {
    const release = join(folder, 'release');
    const major = existsSync(release) && /JAVA_VERSION="(\d+)/.exec(readFileSync(release, 'utf8'))?.[1];
    return Number(major) >= JDK_NEEDED;
  });
  if (!home) throw new Error(`Minestom needs a JDK ${JDK_NEEDED} or newer. Set JAVA_HOME to one.`);
  return join(home, 'bin', name);
}

function pomFor(release) {
  const [artifact, version] = release.split(':');
  const exclusions = UNPUBLISHED_GROUPS.map(
    (group) => `<exclusion><groupId>${group}</groupId><artifactId>*</artifactId></exclusion>`,
  );
  return `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>zonewarden</groupId><artifactId>peer</artifactId><version>0</version>
  <dependencies><dependency>
    <groupId>net.minestom</groupId><artifactId>${artifact}</artifactId><version>${version}</version>
    <exclusions>${exclusions.join('')}</exclusions>
  </dependency></dependencies>
</project>`;
}

/** The jars of the Minestom that speaks a game version. */
export async function minestomJars(gameVersion) {
  const release = MINESTOM_RELEASES[gameVersion];
  if (!release) throw new Error(`No release of Minestom is listed for ${gameVersion}.`);
  const folder = join(CACHE, release.replace(':', '-'));
  const list = join(folder, 'classpath.txt');
  const listed = () => readFileSync(list, 'utf8').trim().split(delimiter);
  if (existsSync(list) && listed().every(existsSync)) return listed();
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'pom.xml'), pomFor(release));
  const goal = 'org.apache.maven.plugins:maven-dependency-plugin:3.6.1:build-classpath';
  await run('mvn', ['-B', '-q', '-f', join(folder, 'pom.xml'), goal, `-Dmdep.outputFile=${list}`]);
  return listed();
}

/** Compiles the Java files in one folder or several, and gives the command line that runs `mainClass`. */
export async function javaCommand(gameVersion, sourceFolders, mainClass) {
  const jars = await minestomJars(gameVersion);
  const sources = [sourceFolders]
    .flat()
    .flatMap((folder) => readdirSync(folder).map((name) => resolve(folder, name)))
    .filter((path) => path.endsWith('.java'));
  const digest = createHash('sha1').update(jars.join());
  for (const path of sources) digest.update(readFileSync(path));
  const classes = join(CACHE, digest.digest('hex'));
  if (!existsSync(classes)) {
    const draft = mkdtempSync(`${classes}-`);
    await run(jdkProgram('javac'), ['-proc:none', '-cp', jars.join(delimiter), '-d', draft, ...sources]);
    if (!existsSync(classes)) renameSync(draft, classes);
  }
  const quickStart = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'];
  return [jdkProgram('java'), ...quickStart, '-cp', [classes, ...jars].join(delimiter), mainClass];
}
