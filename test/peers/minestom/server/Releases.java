import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.Set;
import java.util.function.Consumer;
import net.minestom.server.MinecraftServer;
import net.minestom.server.component.DataComponent;
import net.minestom.server.network.NetworkBuffer;
import net.minestom.server.registry.Registries;

/** What differs between the releases of Minestom, reached by reflection so that one program serves them all. */
final class Releases {
    private static final String BASE = "net.minestom.server.";

    static Class<?> find(String name) {
        try {
            return Class.forName(BASE + name);
        } catch (ClassNotFoundException absent) {
            return null;
        }
    }

    static MinecraftServer init(String forwarding, String secret) throws Exception {
        Class<?> auth = find("Auth");
        if (forwarding.equals("none")) return MinecraftServer.init();
        if (auth == null) throw new IllegalArgumentException("Forwarding is tested from 1.21.8 on.");
        Object kind = forwarding.equals("online") ? find("Auth$Online").getConstructor().newInstance()
            : forwarding.equals("velocity") ? find("Auth$Velocity").getConstructor(String.class).newInstance(secret)
            : find("Auth$Bungee").getConstructor(Set.class).newInstance((Object) null);
        return (MinecraftServer) MinecraftServer.class.getMethod("init", auth).invoke(null, kind);
    }

    @SuppressWarnings("unchecked")
    static Collection<DataComponent<Object>> components() throws Exception {
        Class<?> holder = find("item.ItemComponent") != null && find("component.DataComponents") == null
            ? find("item.ItemComponent")
            : DataComponent.class;
        return (Collection<DataComponent<Object>>) holder.getMethod("values").invoke(null);
    }

    static NetworkBuffer reader(byte[] bytes) throws Exception {
        if (NetworkBuffer.class.isInterface()) {
            var wrap = NetworkBuffer.class.getMethod("wrap", byte[].class, int.class, int.class, Registries.class);
            return (NetworkBuffer) wrap.invoke(null, bytes, 0, bytes.length, MinecraftServer.process());
        }
        NetworkBuffer buffer = NetworkBuffer.class.getConstructor(ByteBuffer.class).newInstance(ByteBuffer.wrap(bytes));
        buffer.writeIndex(bytes.length);
        return buffer;
    }

    static byte[] written(Consumer<NetworkBuffer> writing) throws Exception {
        if (!NetworkBuffer.class.isInterface()) return NetworkBuffer.makeArray(writing);
        var makeArray = NetworkBuffer.class.getMethod("makeArray", Consumer.class, Registries.class);
        return (byte[]) makeArray.invoke(null, writing, MinecraftServer.process());
    }
}
