import com.google.gson.Gson;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import net.kyori.adventure.text.Component;
import net.minestom.server.MinecraftServer;
import net.minestom.server.entity.Entity;
import net.minestom.server.entity.EntityType;
import net.minestom.server.entity.Player;
import net.minestom.server.instance.block.Block;
import net.minestom.server.item.ItemStack;
import net.minestom.server.item.Material;
import net.minestom.server.network.NetworkBuffer;
import net.minestom.server.particle.Particle;

/** The `peer` command: what the tests ask of Minestom, and set up in it. Answers are JSON. */
final class Inspection {
    static String run(String[] words) {
        try {
            return new Gson().toJson(answer(words));
        } catch (Exception error) {
            throw new IllegalStateException(error);
        }
    }

    private static Object answer(String[] words) throws Exception {
        return switch (words[1]) {
            case "block" -> describe(PeerServer.world.getBlock(Console.position(words, 2)));
            case "player" -> describe(Console.player(words[2]));
            case "ids" -> ids();
            case "packets" -> Map.of("toServer", packetNames("CLIENT"), "toClient", packetNames("SERVER"));
            case "components" -> ComponentSamples.counts();
            case "kit" -> kit(Console.player(words[2]), words[3]);
            case "scatter" -> scatter(Integer.parseInt(words[2]), Integer.parseInt(words[3]));
            case "summon" -> summon(words);
            case "team" -> team(words[2]);
            default -> throw new IllegalArgumentException(words[1]);
        };
    }

    private static String plain(String id) {
        return id.replace("minecraft:", "");
    }

    private static Object describe(Block block) {
        return Map.of("name", plain(block.name()), "properties", block.properties());
    }

    private static Object describe(Player player) {
        var at = player.getPosition();
        return Map.of(
            "uuid", player.getUuid().toString(),
            "skin", player.getSkin() == null ? "" : player.getSkin().textures(),
            "gameMode", player.getGameMode().name(),
            "opLevel", player.getPermissionLevel(),
            "held", plain(player.getItemInMainHand().material().name()),
            "at", List.of(at.x(), at.y(), at.z()));
    }

    private static Object ids() {
        Map<Integer, Object> states = new TreeMap<>(), items = new TreeMap<>(), entities = new TreeMap<>(), particles = new TreeMap<>();
        for (Block block : Block.values()) for (Block state : block.possibleStates()) states.put((int) state.stateId(), describe(state));
        for (Material material : Material.values()) items.put(material.id(), plain(material.name()));
        for (EntityType type : EntityType.values()) entities.put(type.id(), plain(type.name()));
        for (Particle particle : Particle.values()) particles.put(particle.id(), plain(particle.name()));
        return Map.of("states", states.values(), "items", items.values(), "entities", entities.values(), "particles", particles.values());
    }

    /** The classes of the play packets, by id. Minestom lists them from 1.21.4. */
    private static List<String> packetNames(String sender) throws Exception {
        Object parser = Releases.find("network.packet.PacketVanilla").getField(sender + "_PACKET_PARSER").get(null);
        Object registry = Releases.find("network.packet.PacketParser").getMethod("play").invoke(parser);
        var packetInfo = Releases.find("network.packet.PacketRegistry").getMethod("packetInfo", int.class);
        List<String> names = new ArrayList<>();
        for (int id = 0; id < 256; id++) {
            try {
                Object info = packetInfo.invoke(registry, id);
                names.add(((Class<?>) info.getClass().getMethod("packetClass").invoke(info)).getSimpleName());
            } catch (ReflectiveOperationException none) {
                names.add("");
            }
        }
        return names;
    }

    /**
     * Fills an inventory: samples of a component in the storage slots and the first of the hotbar, and after them
     * plain TNT and plain stone. Gives the bytes of each sample as a server writes it, and as a creative client does.
     */
    private static Object kit(Player player, String component) throws Exception {
        List<ItemStack> samples = ComponentSamples.of(component);
        var inventory = player.getInventory();
        for (int slot = 0; slot < 27; slot++) inventory.setItemStack(9 + slot, slot < samples.size() ? samples.get(slot) : ItemStack.AIR);
        inventory.setItemStack(0, samples.getFirst());
        inventory.setItemStack(2, ItemStack.of(Material.TNT, 16));
        inventory.setItemStack(3, ItemStack.of(Material.STONE, 16));
        inventory.update();
        List<Object> written = new ArrayList<>();
        for (ItemStack sample : samples)
            written.add(Map.of("byServer", hex(ItemStack.NETWORK_TYPE, sample), "byClient", hex(creativeItemType(), sample)));
        return written;
    }

    @SuppressWarnings("unchecked")
    private static NetworkBuffer.Type<ItemStack> creativeItemType() throws Exception {
        try {
            return (NetworkBuffer.Type<ItemStack>) ItemStack.class.getField("UNTRUSTED_NETWORK_TYPE").get(null);
        } catch (NoSuchFieldException before1215) {
            return ItemStack.NETWORK_TYPE;
        }
    }

    private static String hex(NetworkBuffer.Type<ItemStack> type, ItemStack item) throws Exception {
        return HexFormat.of().formatHex(Releases.written(buffer -> buffer.write(type, item)));
    }

    /** Puts that many kinds of block in the section above the spawn that starts at y. Gives their names, by cell. */
    private static List<String> scatter(int y, int kinds) {
        List<String> names = new ArrayList<>();
        for (int id = Block.values().size() - 1; names.size() < kinds; id--) {
            Block block = Block.fromBlockId(id);
            if (block.name().endsWith("air")) continue;
            int cell = names.size();
            PeerServer.world.setBlock(cell & 15, y + (cell >> 8), (cell >> 4) & 15, block);
            names.add(plain(block.name()));
        }
        return names;
    }

    private static int summon(String[] words) {
        var type = EntityType.values().stream().filter(each -> plain(each.name()).equals(words[2])).findAny().orElseThrow();
        var entity = new Entity(type);
        entity.setInstance(PeerServer.world, Console.position(words, 3)).join();
        return entity.getEntityId();
    }

    private static boolean team(String member) {
        var team = MinecraftServer.getTeamManager().createBuilder("crew").prefix(Component.text("[crew]")).suffix(Component.text("!")).build();
        team.addMember(member);
        return true;
    }
}
