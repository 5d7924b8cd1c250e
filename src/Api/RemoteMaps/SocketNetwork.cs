using System.Net;
using System.Net.Sockets;

namespace LpService.Api.RemoteMaps;

internal sealed class SocketNetwork : INetwork
{
    public Task<IPAddress[]> ResolveAsync(string host, CancellationToken cancellationToken) =>
        Dns.GetHostAddressesAsync(host, cancellationToken);

    public async Task<Stream> ConnectAsync(IPEndPoint endpoint, CancellationToken cancellationToken)
    {
        var socket = new Socket(endpoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            // A simulation may be silent for longer than a router remembers an idle connection.
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 60);
            await socket.ConnectAsync(endpoint, cancellationToken);
            return OperatingSystem.IsLinux() ? new PromptlyAcknowledgingStream(socket) : new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Simple servers, Python's among them, hold a reply's body back until its headers are acknowledged, while Linux holds
    /// the acknowledgement back for 40 ms. Asking for a quick one lasts only until the next write.
    /// </summary>
    private sealed class PromptlyAcknowledgingStream(Socket socket) : NetworkStream(socket, ownsSocket: true)
    {
        private const int TcpQuickAck = 12;

        private static readonly byte[] On = BitConverter.GetBytes(1);

        public override void Write(byte[] buffer, int offset, int count)
        {
            base.Write(buffer, offset, count);
            try
            {
                Socket.SetRawSocketOption((int)SocketOptionLevel.Tcp, TcpQuickAck, On);
            }
            catch (SocketException)
            {
                // Only speed is lost where a sandbox does not know the option.
            }
        }
    }
}
