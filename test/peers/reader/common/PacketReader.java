import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.util.HexFormat;
import net.minestom.server.network.ConnectionState;

/**
 * Reads clientbound packets with Minestom's own classes. Each line of the input is a state and a packet in hex, its
 * id first. Each line of the output is "ok" and the packet's class, or "fault" and the cause.
 */
public class PacketReader {
  record Reading(Object packet, long bytesLeft) {}

  public static void main(String[] args) throws Exception {
    PrintStream answers = System.out;
    System.setOut(System.err);
    Packets packets = new Packets();
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = input.readLine()) != null; ) {
      String[] words = line.split(" ");
      answers.println(judge(packets, ConnectionState.valueOf(words[0].toUpperCase()), HexFormat.of().parseHex(words[1])));
    }
    System.exit(0);
  }

  private static String judge(Packets packets, ConnectionState state, byte[] bytes) {
    try {
      Reading reading = packets.read(state, bytes);
      if (reading.bytesLeft() < 0) return "fault bytes are missing";
      if (reading.bytesLeft() > 0) return "fault " + reading.bytesLeft() + " bytes are left over";
      return "ok " + reading.packet().getClass().getSimpleName();
    } catch (Throwable error) {
      while (error.getCause() != null) error = error.getCause();
      return "fault " + error.toString().replace('\n', ' ');
    }
  }
}
