import type { Handler } from '../context';
import { CommandError } from '../reply';

export const editor: Handler<'editor'> = (_, { services, sender }) => {
  const { editor: service } = services;
  if (!service) throw new CommandError('No game is running here. Use "zonewarden editor".');
  return () => service.invite(sender);
};
