import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import net.minestom.server.MinecraftServer;
import net.minestom.server.command.builder.Command;
import net.minestom.server.command.builder.arguments.ArgumentType;
import net.minestom.server.command.builder.suggestion.SuggestionEntry;
import net.minestom.server.coordinate.Pos;
import net.minestom.server.entity.Player;
import net.minestom.server.event.player.AsyncPlayerConfigurationEvent;
import net.minestom.server.event.player.PlayerBlockInteractEvent;
import net.minestom.server.event.player.PlayerPluginMessageEvent;
import net.minestom.server.event.player.PlayerSpawnEvent;
import net.minestom.server.instance.InstanceContainer;
import net.minestom.server.instance.block.Block;

/**
 * A flat Minestom world on loopback, with RCON. Arguments: the kind of forwarding, and its secret.
 * Each line of input is a console command, answered by a line that starts with "> ". It stops when the input ends.
 */
public final class PeerServer {
    static InstanceContainer world;

    static MinecraftServer create(String forwarding, String secret) throws Exception {
        MinecraftServer server = Releases.init(forwarding, secret);
        world = MinecraftServer.getInstanceManager().createInstanceContainer();
        world.setGenerator(unit -> {
            unit.modifier().fillHeight(48, 63, Block.DIRT);
            unit.modifier().fillHeight(63, 64, Block.GRASS_BLOCK);
        });
        world.loadChunk(0, 0).join();
        listenToPlayers();
        registerCommands();
        return server;
    }

    public static void main(String[] args) throws Exception {
        MinecraftServer server = create(args[0], args[1]);
        int port = freePort();
        server.start("127.0.0.1", port);
        System.out.println("> " + port + " " + RconServer.start(0, args[1], line -> onTick(line)));
        var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line; (line = input.readLine()) != null; ) System.out.println("> " + onTick(line));
        System.exit(0);
    }

    private static void listenToPlayers() {
        var events = MinecraftServer.getGlobalEventHandler();
        events.addListener(AsyncPlayerConfigurationEvent.class, event -> {
            event.setSpawningInstance(world);
            event.getPlayer().setRespawnPoint(new Pos(8.5, 64, 8.5));
        });
        events.addListener(PlayerSpawnEvent.class, event -> {
            if (!event.getPlayer().getUsername().equals("Admin")) return;
            event.getPlayer().setPermissionLevel(4);
            event.getPlayer().refreshCommands();
        });
        events.addListener(PlayerPluginMessageEvent.class, event -> {
            if (event.getIdentifier().equals("peer:echo")) event.getPlayer().sendPluginMessage("peer:echo", "");
        });
        // Minestom's blocks do nothing by themselves.
        events.addListener(PlayerBlockInteractEvent.class, event -> {
            Block block = event.getBlock();
            String property = block.compare(Block.LEVER) ? "powered" : "open";
            if (block.getProperty(property) == null) return;
            String flipped = String.valueOf(block.getProperty(property).equals("false"));
            world.setBlock(event.getBlockPosition(), block.withProperty(property, flipped));
            event.setBlockingItemUse(true);
        });
    }

    private static void registerCommands() {
        var gamemode = new Command("gamemode");
        gamemode.setCondition((sender, line) -> sender instanceof Player player && player.getPermissionLevel() >= 2);
        gamemode.addSyntax(
            (sender, context) -> sender.sendMessage(Console.run(context.getInput(), (Player) sender)),
            ArgumentType.Word("mode").from("survival", "creative", "adventure", "spectator"));
        var visit = new Command("visit");
        var place = ArgumentType.Word("place").setSuggestionCallback((sender, context, suggestion) -> {
            for (String name : List.of("harbour", "vault")) suggestion.addEntry(new SuggestionEntry(name));
        });
        visit.addSyntax((sender, context) -> sender.sendMessage("Visiting " + context.get(place)), place);
        MinecraftServer.getCommandManager().register(gamemode);
        MinecraftServer.getCommandManager().register(visit);
    }

    static String onTick(String line) {
        var answer = new CompletableFuture<String>();
        MinecraftServer.getSchedulerManager().scheduleNextTick(() -> {
            try {
                answer.complete(Console.run(line, null));
            } catch (Throwable error) {
                error.printStackTrace();
                answer.complete("An unexpected error occurred trying to execute that command");
            }
        });
        return answer.join();
    }

    private static int freePort() throws Exception {
        try (var probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        }
    }
}
