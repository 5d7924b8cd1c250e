using System.Net;
using System.Net.Sockets;
using LpService.Api.RemoteMaps;
using LpService.Api.Security;
using LpService.Api.Settings;
using LpService.Api.Tests.Requests;
using LpService.Solver;

namespace LpService.Api.Tests.Security;

/// <summary>Nothing here opens a socket or asks DNS: the policy is a pure function, and the network is a fake.</summary>
public class CallbackPolicyTests
{
    private const string Exposed = "urls=http://*:80";

    [Theory]
    [InlineData("Public", "8.8.8.8 172.32.0.1 100.128.0.1 2606:4700::1 ::ffff:8.8.8.8 64:ff9b::808:808")]
    [InlineData("Loopback", "127.0.0.1 127.9.9.9 ::1 ::ffff:127.0.0.1")]
    [InlineData(
        "Private",
        "10.0.0.1 172.31.255.255 192.168.1.1 100.64.0.1 198.18.0.1 fd12::1 fec0::1 ::ffff:10.0.0.1 64:ff9b::a00:1 2002:a00:1::")]
    [InlineData(
        "LinkLocal",
        "169.254.169.254 fe80::1 fe80::1%2 ::ffff:169.254.0.1 64:ff9b::a9fe:a9fe 2002:a9fe:1:: fd00:ec2::254 100.100.100.200")]
    [InlineData("Reserved", "0.0.0.0 0.1.2.3 :: ::ffff:0.0.0.0 ::10.0.0.1 224.0.0.1 255.255.255.255 ff02::1 64:ff9b::7f00:1")]
    public void Addresses_are_sorted_by_whom_they_reach(string kind, string addresses) =>
        Assert.All(addresses.Split(' '), address => Assert.Equal(kind, AddressKinds.Classify(IPAddress.Parse(address)).ToString()));

    [Theory]
    [InlineData("8.8.8.8", "", true, true)]
    [InlineData("127.0.0.1", "", false, true)]
    [InlineData("127.0.0.1", "", true, false)]
    [InlineData("127.0.0.1", "127.0.0.1", true, true)]
    [InlineData("10.1.2.3", "", false, false)]
    [InlineData("10.1.2.3", "other.test, SIM.lab.test", true, true)]
    [InlineData("10.1.2.3", "*.lab.test", true, true)]
    [InlineData("10.1.2.3", "*.ab.test,lab.test,10.1.2.4,10.2.0.0/16", true, false)]
    [InlineData("::ffff:10.1.2.3", "10.0.0.0/8", true, true)]
    [InlineData("169.254.169.254", "sim.lab.test,169.254.169.254,0.0.0.0/0", false, false)]
    [InlineData("0.0.0.0", "0.0.0.0", false, false)]
    public void A_refusal_names_the_setting(string address, string listed, bool exposed, bool allowed)
    {
        var objection = Policy($"{CallbackPolicy.Setting}={listed}", exposed ? Exposed : "urls=")
            .FindObjection("sim.lab.test", IPAddress.Parse(address));
        Assert.Equal(allowed, objection is null);
        Assert.Contains(CallbackPolicy.Setting, objection ?? CallbackPolicy.Setting);
    }

    [Fact]
    public void A_url_in_the_list_is_a_mistake_in_the_settings() =>
        Assert.Contains(
            "no scheme or port", Assert.Throws<SettingException>(() => Policy($"{CallbackPolicy.Setting}:0=http://sim:80")).Message);

    [Theory]
    [InlineData("10.0.0.1")]
    [InlineData("167772161")]
    [InlineData("0xA.0.0.1")]
    [InlineData("[::ffff:a9fe:a9fe]")]
    [InlineData("LOCALHOST")]
    [InlineData("public.test@127.1")]
    public void A_literal_address_is_refused_on_submission(string host)
    {
        using var intake = new Intake(new FakeNetwork(), Exposed);
        var errors = intake.Refuse(Request(host));
        Assert.Equal(["domain.url", "map.url"], errors.Keys.Order());
        Assert.All(errors.Values, messages => Assert.Contains(CallbackPolicy.Setting, messages[0]));
    }

    [Fact]
    public void A_name_is_judged_by_its_address_for_maps_and_oracles_alike()
    {
        var network = new FakeNetwork(["10.0.0.1"], ["169.254.0.1"]);
        using var intake = new Intake(network);
        var (problem, options) = intake.Build(Request("sim.test"));
        Assert.Contains("private address", Assert.Throws<MapException>(() => problem.Map.Evaluate([0], new double[1], default)).Message);
        Assert.Contains("link-local", FixedPoint.Solve(problem, options).Error);
        Assert.Empty(network.Dialled);
    }

    [Fact]
    public void Only_allowed_addresses_are_dialled_and_each_connection_is_judged_anew()
    {
        var network = new FakeNetwork(["10.0.0.1", "8.8.8.8", "8.8.4.4"], ["10.0.0.1"]);
        using var intake = new Intake(network);
        var map = intake.Build(Request("sim.test:81")).Problem.Map;
        Assert.Contains(CallbackPolicy.Setting, Assert.Throws<MapException>(() => map.Evaluate([0], new double[1], default)).Message);
        Assert.Equal(["8.8.8.8:81", "8.8.4.4:81"], network.Dialled);
    }

    private static string Request(string host) => $$"""
        {"map": {"type": "callback", "url": "http://{{host}}/f"},
        "domain": {"type": "oracle", "url": "http://{{host}}/", "dimension": 1, "radius": 1} }
        """;

    private static CallbackPolicy Policy(params string[] settings) => new(Intake.Settings(settings), new(Intake.Settings(settings)));

    /// <summary>Gives each answer to one look-up, and refuses every connection.</summary>
    private sealed class FakeNetwork(params string[][] answers) : INetwork
    {
        private int _lookUps;

        public List<string> Dialled { get; } = [];

        public Task<IPAddress[]> ResolveAsync(string host, CancellationToken cancellationToken) =>
            Task.FromResult(Array.ConvertAll(answers[_lookUps++], IPAddress.Parse));

        public Task<Stream> ConnectAsync(IPEndPoint endpoint, CancellationToken cancellationToken)
        {
            Dialled.Add(endpoint.ToString());
            throw new SocketException((int)SocketError.ConnectionRefused);
        }
    }
}
