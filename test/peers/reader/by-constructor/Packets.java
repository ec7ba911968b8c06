import java.io.File;
import java.lang.reflect.Constructor;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.jar.JarFile;
import net.minestom.server.MinecraftServer;
import net.minestom.server.network.ConnectionState;
import net.minestom.server.network.NetworkBuffer;
import net.minestom.server.network.packet.server.ServerPacket;
import sun.reflect.ReflectionFactory;

/** Before 1.21.4, each of Minestom's packet classes has a constructor that reads it, and nothing lists them by id. */
class Packets {
  private final Map<String, Class<?>> classes = new HashMap<>();

  Packets() throws Exception {
    // It loads the registries, and opens no port.
    MinecraftServer.init();
    File path = new File(ServerPacket.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    try (JarFile jar = new JarFile(path)) {
      for (var entry : jar.stream().toList()) {
        if (!entry.getName().matches(".*/packet/server/\\w+/\\w+\\.class")) continue;
        Class<?> type = Class.forName(entry.getName().replace(".class", "").replace('/', '.'));
        if (ServerPacket.class.isAssignableFrom(type)) register(type);
      }
    }
  }

  /** Only an instance knows its id, so one is made without running its constructor. */
  private void register(Class<?> type) throws Exception {
    Constructor<?> blank = ReflectionFactory.getReflectionFactory().newConstructorForSerialization(type, Object.class.getConstructor());
    Object packet = blank.newInstance();
    if (packet instanceof ServerPacket.Login login) classes.put("LOGIN " + login.loginId(), type);
    if (packet instanceof ServerPacket.Configuration configuration) classes.put("CONFIGURATION " + configuration.configurationId(), type);
    if (packet instanceof ServerPacket.Play play) classes.put("PLAY " + play.playId(), type);
  }

  PacketReader.Reading read(ConnectionState state, byte[] bytes) throws Exception {
    NetworkBuffer buffer = new NetworkBuffer(ByteBuffer.wrap(bytes), false);
    buffer.writeIndex(bytes.length);
    String key = state + " " + buffer.read(NetworkBuffer.VAR_INT);
    if (!classes.containsKey(key)) throw new IllegalArgumentException("there is no packet " + key);
    Object packet = classes.get(key).getConstructor(NetworkBuffer.class).newInstance(buffer);
    return new PacketReader.Reading(packet, buffer.readableBytes());
  }
}
