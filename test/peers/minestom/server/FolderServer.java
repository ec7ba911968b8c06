import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import net.minestom.server.MinecraftServer;
import net.minestom.server.event.player.PlayerSpawnEvent;

/** The same world, set up by the server.properties of its folder, which it rewrites as the game does. */
public final class FolderServer {
    public static void main(String[] args) throws Exception {
        // Without it, Minestom would ask Mojang.
        if (!System.getProperty("minestom.auth.url", "").startsWith("http://127.0.0.1:")) System.exit(3);
        var file = Path.of("server.properties");
        var properties = new Properties();
        try (var input = Files.newInputStream(file)) {
            properties.load(input);
        }
        try (var output = Files.newOutputStream(file)) {
            properties.store(output, "Minecraft server properties");
        }
        var server = PeerServer.create(properties.getProperty("online-mode").equals("true") ? "online" : "none", "");
        MinecraftServer.getGlobalEventHandler().addListener(PlayerSpawnEvent.class, event -> {
            var player = event.getPlayer();
            var skin = player.getSkin();
            String look = skin == null ? "no skin" : skin.textures() + " " + skin.signature();
            System.out.println("Spawned " + player.getUsername() + " " + player.getUuid() + " " + look);
        });
        if (properties.getProperty("enable-rcon").equals("true")) {
            int port = Integer.parseInt(properties.getProperty("rcon.port"));
            RconServer.start(port, properties.getProperty("rcon.password"), PeerServer::onTick);
        }
        server.start(properties.getProperty("server-ip"), Integer.parseInt(properties.getProperty("server-port")));
        System.out.println("Done");
        var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line; (line = input.readLine()) != null && !line.equals("stop"); )
            System.out.println(PeerServer.onTick(line));
        System.out.println("Stopping the server");
        System.exit(0);
    }
}
