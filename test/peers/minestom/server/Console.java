import java.util.Arrays;
import java.util.Locale;
import net.minestom.server.MinecraftServer;
import net.minestom.server.command.builder.arguments.minecraft.ArgumentBlockState;
import net.minestom.server.coordinate.Pos;
import net.minestom.server.entity.GameMode;
import net.minestom.server.entity.Player;
import net.minestom.server.item.ItemStack;
import net.minestom.server.item.Material;

/** The few vanilla commands that the gateway's orders use, with vanilla's answers. Minestom has none of its own. */
final class Console {
    private static final String NO_PLAYER = "No player was found";

    static String run(String line, Player self) {
        String[] words = line.split(" ");
        String rest = line.contains(" run ") ? line.substring(line.indexOf(" run ") + 5) : "";
        if (line.matches("execute as \\w+ at @s run .*")) return player(words[2]) == null ? "" : run(rest, player(words[2]));
        if (line.matches("execute in \\S+ run .*"))
            return words[2].equals("minecraft:overworld") ? run(rest, self) : "Unknown dimension '" + words[2] + "'";
        return switch (words[0]) {
            case "teleport" -> teleport(player(words[1]), Arrays.stream(words, 2, 7).mapToDouble(Double::parseDouble).toArray());
            case "gamemode" -> setGameMode(words.length > 2 ? player(words[2]) : self, words[1], self);
            case "give" -> give(player(words[1]), words[2], Integer.parseInt(words[3]));
            case "clear" -> clear(player(words[1]), material(words[2]));
            case "setblock" -> {
                PeerServer.world.setBlock(position(words, 1), ArgumentBlockState.staticParse(words[4]));
                yield "Changed the block at " + words[1] + ", " + words[2] + ", " + words[3];
            }
            case "peer" -> Inspection.run(words);
            default -> "Unknown or incomplete command, see below for error" + line + "<--[HERE]";
        };
    }

    static Player player(String name) {
        return MinecraftServer.getConnectionManager().getOnlinePlayerByUsername(name);
    }

    static Pos position(String[] words, int from) {
        return new Pos(Integer.parseInt(words[from]), Integer.parseInt(words[from + 1]), Integer.parseInt(words[from + 2]));
    }

    private static Material material(String name) {
        String id = name.contains(":") ? name : "minecraft:" + name;
        return Material.values().stream().filter(material -> material.name().equals(id)).findAny().orElseThrow();
    }

    private static String teleport(Player player, double[] to) {
        if (player == null) return "No entity was found";
        player.teleport(new Pos(to[0], to[1], to[2], (float) to[3], (float) to[4]));
        return String.format(Locale.ROOT, "Teleported %s to %f, %f, %f", player.getUsername(), to[0], to[1], to[2]);
    }

    private static String setGameMode(Player player, String mode, Player self) {
        if (player == null) return NO_PLAYER;
        player.setGameMode(GameMode.valueOf(mode.toUpperCase(Locale.ROOT)));
        String shown = Character.toUpperCase(mode.charAt(0)) + mode.substring(1) + " Mode";
        return "Set " + (player == self ? "own" : player.getUsername() + "'s") + " game mode to " + shown;
    }

    private static String give(Player player, String item, int count) {
        if (player == null) return NO_PLAYER;
        player.getInventory().setItemStack(player.getHeldSlot(), ItemStack.of(material(item), count));
        return "Gave " + count + " [" + item + "] to " + player.getUsername();
    }

    private static String clear(Player player, Material material) {
        if (player == null) return NO_PLAYER;
        int removed = 0;
        for (int slot = 0; slot < player.getInventory().getSize(); slot++) {
            ItemStack stack = player.getInventory().getItemStack(slot);
            if (stack.material() != material) continue;
            removed += stack.amount();
            player.getInventory().setItemStack(slot, ItemStack.AIR);
        }
        if (removed == 0) return "No items were found on player " + player.getUsername();
        return "Removed " + removed + " item(s) from player " + player.getUsername();
    }
}
