import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.function.UnaryOperator;

/** A remote console for short answers. */
final class RconServer {
    private static final int ANSWER = 0, COMMAND = 2, LOGIN = 3, LOGIN_ANSWER = 2;

    static int start(int port, String password, UnaryOperator<String> run) throws IOException {
        var listener = new ServerSocket(port, 8, InetAddress.getLoopbackAddress());
        Thread.ofPlatform().daemon().start(() -> {
            while (true) {
                try {
                    Socket socket = listener.accept();
                    Thread.startVirtualThread(() -> {
                        try (socket) {
                            serve(socket, password, run);
                        } catch (IOException hungUp) {
                            // That ends only this connection.
                        }
                    });
                } catch (IOException closed) {
                    return;
                }
            }
        });
        return listener.getLocalPort();
    }

    private static void serve(Socket socket, String password, UnaryOperator<String> run) throws IOException {
        var input = new DataInputStream(socket.getInputStream());
        boolean isLoggedIn = false;
        while (true) {
            byte[] request = input.readNBytes(Integer.reverseBytes(input.readInt()));
            var fields = ByteBuffer.wrap(request).order(ByteOrder.LITTLE_ENDIAN);
            int id = fields.getInt(), type = fields.getInt();
            String text = new String(request, 8, request.length - 10, StandardCharsets.UTF_8);
            if (type == LOGIN) isLoggedIn = text.equals(password);
            if (type == LOGIN || !isLoggedIn) send(socket, isLoggedIn ? id : -1, LOGIN_ANSWER, "");
            else send(socket, id, ANSWER, type == COMMAND ? run.apply(text) : "Unknown request " + Integer.toHexString(type));
        }
    }

    private static void send(Socket socket, int id, int type, String text) throws IOException {
        byte[] body = text.getBytes(StandardCharsets.UTF_8);
        var packet = ByteBuffer.allocate(body.length + 14).order(ByteOrder.LITTLE_ENDIAN);
        socket.getOutputStream().write(packet.putInt(body.length + 10).putInt(id).putInt(type).put(body).array());
    }
}
