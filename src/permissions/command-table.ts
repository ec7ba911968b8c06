export * from './commands/command-table';
