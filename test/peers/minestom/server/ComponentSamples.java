import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import net.minestom.server.component.DataComponent;
import net.minestom.server.item.ItemStack;
import net.minestom.server.item.Material;

/**
 * Values for every item component, with no layout written down here: those of Minestom's own items, and whatever
 * its reader makes of seeded runs of plausible bytes. What goes on the wire is always Minestom's writing.
 */
final class ComponentSamples {
    private static final int KEPT = 27, ATTEMPTS = 3000, TOKENS = 48;
    private static final List<byte[]> PIECES = Stream.of(
            "00", "00", "00", "01", "01", "01", "02", "03", "ac02",
            "3f800000", // 1.0
            "0573746f6e65", // the string "stone"
            "08000161", // the NBT string "a"
            "0a0800047465787400016100") // the NBT compound {text: "a"}
        .map(HexFormat.of()::parseHex)
        .toList();

    /** How many samples each component has. One that Minestom never sends has -1. */
    static Map<String, Integer> counts() throws Exception {
        Map<String, Integer> counts = new TreeMap<>();
        for (var component : Releases.components())
            counts.put(component.name().replace("minecraft:", ""), component.isSynced() ? of(component).size() : -1);
        return counts;
    }

    private static final Map<String, List<ItemStack>> made = new TreeMap<>();

    /** TNT with that component, longest first. */
    static List<ItemStack> of(String name) {
        return made.get("minecraft:" + name);
    }

    private static List<ItemStack> of(DataComponent<Object> component) throws Exception {
        Map<Integer, ItemStack> byLength = new TreeMap<>(Comparator.reverseOrder());
        for (Material material : Material.values()) {
            Object value = material.prototype().get(component);
            if (value != null) keep(byLength, component, value, true);
        }
        var random = new Random(component.name().hashCode());
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            var bytes = new ByteArrayOutputStream();
            for (int token = 0; token < TOKENS; token++) bytes.writeBytes(PIECES.get(random.nextInt(PIECES.size())));
            try {
                keep(byLength, component, component.read(Releases.reader(bytes.toByteArray())), false);
            } catch (Exception | OutOfMemoryError notAValue) {
                // Most runs are not one.
            }
        }
        List<ItemStack> all = new ArrayList<>(byLength.values());
        int step = Math.max(1, Math.ceilDiv(all.size(), KEPT));
        List<ItemStack> kept = Stream.iterate(0, i -> i < all.size(), i -> i + step).map(all::get).toList();
        made.put(component.name(), kept);
        return kept;
    }

    private static byte[] bytesOf(ItemStack item) throws Exception {
        return Releases.written(buffer -> buffer.write(ItemStack.NETWORK_TYPE, item));
    }

    /** Samples of one length nearly always have one shape, so one of each is enough. */
    private static void keep(Map<Integer, ItemStack> byLength, DataComponent<Object> component, Object value, boolean isOwn) {
        try {
            ItemStack item = ItemStack.of(Material.TNT, 16).with(component, value);
            byte[] bytes = bytesOf(item);
            var again = Releases.reader(bytes);
            again.read(ItemStack.NETWORK_TYPE);
            // A value that equals TNT's own is left out of the item.
            boolean isWritten = bytes.length > bytesOf(ItemStack.of(Material.TNT, 16)).length;
            if (!isWritten || again.readableBytes() != 0) return;
            // Minestom lists its items in another order at each start, so which of them is kept goes by the bytes.
            ItemStack known = byLength.get(bytes.length);
            if (known == null || (isOwn && Arrays.compare(bytes, bytesOf(known)) < 0)) byLength.put(bytes.length, item);
        } catch (Exception cannotBeWritten) {
            // Such as an id that no registry has.
        }
    }
}
