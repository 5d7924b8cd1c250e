using System.Net;
using System.Net.Sockets;

namespace LpService.Api.Security;

internal enum AddressKind
{
    Public,
    Loopback,
    Private,

    /// <summary>Link-local, or where a cloud hands out the machine's own credentials.</summary>
    LinkLocal,

    /// <summary>Unspecified, multicast or reserved: no one server has it.</summary>
    Reserved,
}

/// <summary>Sorts addresses by who can be reached at them, looking through the IPv6 forms that wrap an IPv4 address.</summary>
internal static class AddressKinds
{
    private static readonly IPNetwork Nat64 = IPNetwork.Parse("64:ff9b::/96");
    private static readonly IPNetwork SixToFour = IPNetwork.Parse("2002::/16");

    // The first match decides.
    private static readonly (IPNetwork Range, AddressKind Kind)[] Ranges =
    [
        .. Of(AddressKind.LinkLocal, "169.254.0.0/16", "fe80::/10", "fd00:ec2::/32", "100.100.100.200/32", "168.63.129.16/32"),
        .. Of(AddressKind.Loopback, "127.0.0.0/8", "::1/128"),
        .. Of(AddressKind.Private, "10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "100.64.0.0/10", "198.18.0.0/15"),
        .. Of(AddressKind.Private, "192.0.0.0/24", "192.0.2.0/24", "198.51.100.0/24", "203.0.113.0/24"),
        .. Of(AddressKind.Private, "fc00::/7", "fec0::/10", "64:ff9b:1::/48", "2001::/32", "2001:db8::/32"),
        .. Of(AddressKind.Reserved, "0.0.0.0/8", "224.0.0.0/3"),
        .. Of(AddressKind.Public, "0.0.0.0/0", "2000::/3"),
    ];

    public static AddressKind Classify(IPAddress address)
    {
        address = Unmap(address);
        if (FindTranslated(address) is { } translated)
        {
            // Behind a gateway, loopback is the gateway's own.
            return Classify(translated) is var kind && kind == AddressKind.Loopback ? AddressKind.Reserved : kind;
        }

        return Ranges.FirstOrDefault(entry => entry.Range.Contains(address), (default, AddressKind.Reserved)).Kind;
    }

    public static IPAddress Unmap(IPAddress address) => address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address;

    private static IPAddress? FindTranslated(IPAddress address) =>
        address.AddressFamily != AddressFamily.InterNetworkV6 ? null
        : Nat64.Contains(address) ? new IPAddress(address.GetAddressBytes().AsSpan(12, 4))
        : SixToFour.Contains(address) ? new IPAddress(address.GetAddressBytes().AsSpan(2, 4))
        : null;

    private static IEnumerable<(IPNetwork, AddressKind)> Of(AddressKind kind, params string[] ranges) =>
        ranges.Select(range => (IPNetwork.Parse(range), kind));
}
