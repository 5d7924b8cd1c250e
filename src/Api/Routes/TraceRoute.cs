using System.ComponentModel;
using System.Globalization;
using System.Text;
using LpService.Api.Jobs.State;
using LpService.Api.Jobs.Wire;
using LpService.Api.Storage;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace LpService.Api.Routes;

internal static class TraceRoute
{
    private const int DefaultLimit = 1000;
    private const int MostRows = 10_000;
    private const string ThinnedHeader = "Trace-Thinned";

    private enum TraceFormat
    {
        Json,
        Csv,
    }

    public static void Map(RouteGroupBuilder job) => job.MapGet("/trace", GetAsync)
        .WithName("GetTrace")
        .WithSummary("Get a job's evaluations")
        .WithDescription(
            "It can be read while the job runs. A page of wide rows may be short, so follow nextCursor until it is null. "
            + "CSV has the columns evaluation, source, residual, x0, x1, …, fx0, fx1, …, and is empty where a value is not finite. "
            + "Above 5,000 variables the rows carry no vectors.")
        .WithInteger("limit")
        .WithChoice<TraceFormat>("format")
        .Produces<TracePage>(Status200OK, "application/json", "text/csv")
        .Explains(Status200OK, "The rows.", (ThinnedHeader, "true if some evaluations have no row."))
        .ProducesValidationProblem();

    private static async Task<IResult> GetAsync(
        [AsParameters] JobAddress address,
        [Description("The most rows. For JSON, 1,000 by default and never more than 10,000; for CSV, all by default.")] string? limit,
        [Description("Only rows after this evaluation number, which is what nextCursor holds.")] string? cursor,
        [Description("json (the default) or csv.")] string? format,
        Database database)
    {
        var query = new QueryReader();
        var count = query.Integer(nameof(limit), limit, least: 1);
        var after = query.Integer(nameof(cursor), cursor, least: 0) ?? 0;
        var isCsv = query.Choice<TraceFormat>(nameof(format), format) == TraceFormat.Csv;
        if (query.Problem is { } problem)
        {
            return problem;
        }

        if (await database.FindRowAsync(address.ToReference()) is not { } job)
        {
            return JobProblems.NotFound();
        }

        address.Context.Response.Headers[ThinnedHeader] = job.TraceThinned ? "true" : "false";
        return isCsv
            ? TypedResults.Stream(
                body => WriteCsvAsync(body, database, job, after, count ?? int.MaxValue, address.Context.RequestAborted),
                "text/csv; charset=utf-8",
                $"{job.Id}-trace{(job.TraceThinned ? "-thinned" : "")}.csv")
            : TypedResults.Ok(await ReadPageAsync(database, job, after, count ?? DefaultLimit));
    }

    private static async Task<TracePage> ReadPageAsync(Database database, JobRow job, int after, int limit)
    {
        var (rows, hasMore) = await database.ReadTraceAsync(job, after, Math.Min(limit, MostRows));
        return new TracePage(rows, hasMore ? Text(rows[^1].Evaluation) : null, job.TraceThinned);
    }

    /// <summary>A page at a time, so that a slow reader holds neither much memory nor a database connection.</summary>
    private static async Task WriteCsvAsync(Stream body, Database database, JobRow job, int after, int limit, CancellationToken aborted)
    {
        var page = await ReadPageAsync(database, job, after, Math.Min(limit, DefaultLimit));
        var axes = Enumerable.Range(0, page.Rows is [{ Point: { } first }, ..] ? first.Count : 0).ToList();
        await WriteLineAsync(["evaluation", "source", "residual", .. axes.Select(i => $"x{i}"), .. axes.Select(i => $"fx{i}")]);
        while (true)
        {
            foreach (var row in page.Rows)
            {
                double?[] numbers = [row.Residual, .. row.Point ?? [], .. row.Image ?? []];
                await WriteLineAsync([Text(row.Evaluation), WireJson.Name(row.Source), .. numbers.Select(Text)]);
            }

            limit -= page.Rows.Count;
            if (page.NextCursor is null || limit == 0)
            {
                return;
            }

            page = await ReadPageAsync(database, job, page.Rows[^1].Evaluation, Math.Min(limit, DefaultLimit));
        }

        ValueTask WriteLineAsync(string[] cells) => body.WriteAsync(Encoding.UTF8.GetBytes(string.Join(',', cells) + "\r\n"), aborted);
    }

    private static string Text(double? number) => number?.ToString(CultureInfo.InvariantCulture) ?? "";
}
