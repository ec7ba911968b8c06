declare module 'minecraft-protocol/src/datatypes/compiler-minecraft';
