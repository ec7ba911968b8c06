export * from './commands/command-rules';
export * from './commands/judge-command';
