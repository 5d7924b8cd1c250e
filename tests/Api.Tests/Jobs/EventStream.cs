using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;
using LpService.Api.Tests.Hosting;

namespace LpService.Api.Tests.Jobs;

internal static class EventStream
{
    /// <summary>Reads a job's events until the stream closes, and acts on each as it comes.</summary>
    public static async Task<List<SseItem<JsonNode>>> FollowAsync(this HttpClient client, string id, Action<JsonNode>? onProgress = null)
    {
        using var deadline = new CancellationTokenSource(Eventually.Patience);
        using var response = await client.GetAsync($"/v1/jobs/{id}/events", HttpCompletionOption.ResponseHeadersRead);
        Assert.Equal("text/event-stream", response.Content.Headers.ContentType?.MediaType);
        List<SseItem<JsonNode>> events = [];
        var parser = SseParser.Create(await response.Content.ReadAsStreamAsync(), (_, data) => JsonNode.Parse(data)!);
        await foreach (var item in parser.EnumerateAsync(deadline.Token))
        {
            events.Add(item);
            if (item.EventType == "progress")
            {
                onProgress?.Invoke(item.Data);
            }
        }

        return events;
    }

    /// <summary>Follows a job whose next call hangs until the stream has shown this many evaluations.</summary>
    public static async Task AssertLiveAsync(HttpClient client, string id, MapServer.Hold hold, int evaluations)
    {
        var events = await client.FollowAsync(id, progress =>
        {
            if (progress.Whole("evaluations") == evaluations)
            {
                hold.Release();
            }
        });

        Assert.All(events[..^1], item => Assert.Equal("progress", item.EventType));
        var counts = events[..^1].ConvertAll(item => item.Data.Whole("evaluations"));
        Assert.Equal(counts.Order(), counts);
        Assert.Contains(evaluations, counts);
        Assert.Equal("ended", events[^1].EventType);
        Sample.AssertSolvesPaper(events[^1].Data);
    }
}
