import net.minestom.server.MinecraftServer;
import net.minestom.server.network.ConnectionState;
import net.minestom.server.network.NetworkBuffer;
import net.minestom.server.network.packet.PacketVanilla;

/** From 1.21.4, Minestom has a parser for clientbound packets. */
class Packets {
  Packets() {
    // It loads the registries, and opens no port.
    MinecraftServer.init();
  }

  PacketReader.Reading read(ConnectionState state, byte[] bytes) {
    NetworkBuffer buffer = NetworkBuffer.wrap(bytes, 0, bytes.length, MinecraftServer.process());
    Object packet = PacketVanilla.SERVER_PACKET_PARSER.parse(state, buffer.read(NetworkBuffer.VAR_INT), buffer);
    return new PacketReader.Reading(packet, buffer.readableBytes());
  }
}
