import type { CommandServices, Handler } from '../../context';
import { formatted } from '../../format-codes';
import { mayRun } from '../../read-access';
import { CommandError, count, heading, info, reply } from '../../reply';

/** Where ForgeEssentials keeps them. */
const FILE = 'ForgeEssentials/rules.txt';
const MAX_BYTES = 2 ** 18;
const MAX_RULES = 100;
const MAX_RULE_LENGTH = 500;

/** A player is not shown the cause, which may name a path. */
function readRules(services: CommandServices, isAdmin: boolean): string[] {
  try {
    const lines = (services.readFile(FILE, MAX_BYTES) ?? '').split(/[\r\n]+/);
    return lines.map((line) => line.trim()).filter((line) => line !== '' && !line.startsWith('#'));
  } catch (error) {
    throw new CommandError(
      `The rules cannot be read. ${isAdmin ? (error as Error).message : 'Tell an operator.'}`,
    );
  }
}

export const serverRules: Handler<'serverRules'> =
  (_, { services, sender }) =>
  async () => {
    const isAdmin = mayRun(services, sender, 'p reload')(services.resolver.model.outer);
    const rules = readRules(services, isAdmin);
    if (rules.length === 0)
      return reply(
        info`This server has not written down any rules.`,
        isAdmin && info`Put them in ${FILE}, one on each line. They show at once.`,
      );
    const shown = rules.slice(0, MAX_RULES).map((rule) => {
      const text = rule.length > MAX_RULE_LENGTH ? `${rule.slice(0, MAX_RULE_LENGTH)}...` : rule;
      // A file that numbers its own rules would show two numbers.
      return formatted(text.replace(/^\d{1,3}[.)]\s+/, '').replace(/\p{Cc}/gu, ' '));
    });
    return reply(
      heading`The rules of this server`,
      ...shown.map((rule, index) => info`${index + 1}. ${rule}`),
      rules.length > MAX_RULES && info`${count(rules.length - MAX_RULES, 'more rule')} cannot be shown.`,
    );
  };
