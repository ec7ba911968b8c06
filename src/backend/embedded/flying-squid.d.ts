declare module 'flying-squid' {
  export function createMCServer(options: object): import('./squid').Server;
}
