using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace LpService.Api.Tests.Hosting;

/// <summary>The job routes as a client sees them: plain JSON, with none of the service's own types.</summary>
public static class JobClient
{
    public static Task<HttpResponseMessage> SendAsync(
        this HttpClient client, HttpMethod method, string path, string? body, params (string Name, string Value)[] headers)
    {
        var request = new HttpRequestMessage(method, path)
        {
            Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json"),
        };
        foreach (var (name, value) in headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        return client.SendAsync(request);
    }

    public static Task<HttpResponseMessage> PostJobAsync(this HttpClient client, string request, params (string, string)[] headers) =>
        client.SendAsync(HttpMethod.Post, "/v1/jobs", request, headers);

    /// <summary>Submits a job and gives its id.</summary>
    public static async Task<string> SubmitAsync(this HttpClient client, string request, params (string, string)[] headers) =>
        (await client.PostJobAsync(request, headers).ExpectAsync(HttpStatusCode.Accepted)).Text("id");

    /// <summary>Submits a job and gives it once it has ended.</summary>
    public static async Task<JsonNode> SolveAsync(this HttpClient client, string request) =>
        await client.WaitForEndAsync(await client.SubmitAsync(request));

    public static async Task<JsonNode> WaitForEndAsync(this HttpClient client, string id)
    {
        var job = await client.SendAsync(HttpMethod.Get, $"/v1/jobs/{id}", null, ("Prefer", "wait=110")).ExpectAsync(HttpStatusCode.OK);
        Assert.True(job["endedAt"] is not null, $"The job did not end: {job}");
        return job;
    }

    public static Task<JsonNode> GetJsonAsync(this HttpClient client, string path) => client.GetAsync(path).ExpectAsync(HttpStatusCode.OK);

    public static Task<JsonNode> GetJobAsync(this HttpClient client, string id) => client.GetJsonAsync($"/v1/jobs/{id}");

    public static Task<JsonNode> CancelAsync(this HttpClient client, string id) =>
        client.SendAsync(HttpMethod.Post, $"/v1/jobs/{id}/cancel", null, ("Prefer", "wait=110")).ExpectAsync(HttpStatusCode.OK);

    public static Task WaitForProgressAsync(this HttpClient client, string id, int evaluations) =>
        Eventually.TrueAsync(async () => (await client.GetJobAsync(id)).Whole("progress.evaluations") >= evaluations);

    /// <summary>Checks the status, and that an error is a problem document, and gives the body.</summary>
    public static async Task<JsonNode> ExpectAsync(this Task<HttpResponseMessage> sending, HttpStatusCode status)
    {
        var response = await sending;
        var body = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == status, $"Expected {status}, but got {response.StatusCode}: {body}");
        Assert.Equal((int)status >= 400 ? "application/problem+json" : "application/json", response.Content.Headers.ContentType?.MediaType);
        return JsonNode.Parse(body)!;
    }

    /// <summary>The value at a path such as <c>result.point</c>. It may be null, but must be there.</summary>
    public static JsonNode? At(this JsonNode node, string path) => path.Split('.').Aggregate((JsonNode?)node, (parent, name) =>
    {
        Assert.True(parent is JsonObject members && members.ContainsKey(name), $"There is no {path} in {node}");
        return parent![name];
    });

    public static string Text(this JsonNode node, string path) => node.At(path)!.GetValue<string>();

    public static int Whole(this JsonNode node, string path) => node.At(path)!.GetValue<int>();

    public static double Number(this JsonNode node, string path) => node.At(path)!.GetValue<double>();

    public static double[] Vector(this JsonNode node, string path) => [.. node.Items(path).Select(item => item.GetValue<double>())];

    public static List<JsonNode> Items(this JsonNode node, string path) => [.. node.At(path)!.AsArray().Select(item => item!)];
}
