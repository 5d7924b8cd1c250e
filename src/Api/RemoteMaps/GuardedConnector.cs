using System.Net;
using System.Net.Sockets;
using LpService.Api.Security;

namespace LpService.Api.RemoteMaps;

/// <summary>The policy allows none of a host's addresses.</summary>
internal sealed class ForbiddenAddressException(string message) : Exception(message);

/// <summary>Names and sockets.</summary>
internal interface INetwork
{
    Task<IPAddress[]> ResolveAsync(string host, CancellationToken cancellationToken);

    Task<Stream> ConnectAsync(IPEndPoint endpoint, CancellationToken cancellationToken);
}

/// <summary>
/// Opens every outgoing connection. It connects to the very address that it judged, so a name that changes its answer gains
/// nothing.
/// </summary>
internal sealed class GuardedConnector(CallbackPolicy policy, INetwork network)
{
    private static readonly TimeSpan PatiencePerAddress = TimeSpan.FromSeconds(5);

    public async ValueTask<Stream> ConnectAsync(DnsEndPoint target, CancellationToken cancellationToken)
    {
        var addresses = IPAddress.TryParse(target.Host, out var literal)
            ? [literal]
            : await network.ResolveAsync(target.Host, cancellationToken);
        Exception? failure = null;
        string? objection = null;
        foreach (var address in addresses)
        {
            if (policy.FindObjection(target.Host, address) is { } found)
            {
                objection ??= found;
                continue;
            }

            using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
            patience.CancelAfter(PatiencePerAddress);
            try
            {
                return await network.ConnectAsync(new(AddressKinds.Unmap(address), target.Port), patience.Token);
            }
            catch (Exception error)
                when (error is SocketException or OperationCanceledException && !cancellationToken.IsCancellationRequested)
            {
                failure = error as SocketException ?? new SocketException((int)SocketError.TimedOut);
            }
        }

        throw failure
            ?? (objection is null ? new SocketException((int)SocketError.HostNotFound) : new ForbiddenAddressException(objection));
    }
}
