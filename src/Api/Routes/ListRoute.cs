using System.ComponentModel;
using System.Globalization;
using LpService.Api.Jobs.State;
using LpService.Api.Jobs.Wire;
using LpService.Api.Security;
using LpService.Api.Storage;
using Microsoft.AspNetCore.Http.HttpResults;

namespace LpService.Api.Routes;

internal static class ListRoute
{
    private const int DefaultLimit = 50;
    private const int MostJobs = 1000;

    public static void Map(RouteGroupBuilder jobs) => jobs.MapGet("", ListAsync)
        .WithName("ListJobs")
        .WithSummary("List jobs")
        .WithDescription(
            "Your jobs, newest first. A page of large results may be short, so follow nextCursor until it is null. "
            + "Vectors of more than 5,000 numbers are null here, and whole in the job's own routes.")
        .WithChoice<JobStatus>("status")
        .WithInteger("limit");

    private static async Task<Results<Ok<JobPage>, ValidationProblem>> ListAsync(
        HttpContext context,
        [Description("Only jobs with this status.")] string? status,
        [Description("The most jobs on the page: 50 by default, and never more than 1,000.")] string? limit,
        [Description("The nextCursor of the page before.")] string? cursor,
        Database database)
    {
        var query = new QueryReader();
        var wanted = query.Choice<JobStatus>(nameof(status), status);
        var count = Math.Min(query.Integer(nameof(limit), limit, least: 1) ?? DefaultLimit, MostJobs);
        var after = query.Read(nameof(cursor), cursor, Cursor.Parse, "Give the nextCursor of an earlier page, unchanged.");
        if (query.Problem is { } problem)
        {
            return problem;
        }

        var (rows, hasMore) = await database.ReadAsync(tables => Select(tables, context.GetOwner(), wanted, after)
            .WithResults(tables)
            .ReadPageAsync(count, job => job.Bytes));
        var next = hasMore ? new Cursor(rows[^1].Row.CreatedAt, rows[^1].Row.Id).ToString() : null;
        List<Job> jobs = [];
        foreach (var row in rows)
        {
            if (await row.ToJobAsync(database, head: 0) is { } job)
            {
                jobs.Add(job);
            }
        }

        return TypedResults.Ok(new JobPage(jobs, next));
    }

    private static IOrderedQueryable<JobRow> Select(JobsContext tables, string owner, JobStatus? status, Cursor? after)
    {
        var jobs = tables.Jobs.Where(job => job.Owner == owner);
        if (status is { } wanted)
        {
            jobs = jobs.Where(job => job.Status == wanted);
        }

        if (after is var (time, id))
        {
            jobs = jobs.Where(job => job.CreatedAt <= time && (job.CreatedAt < time || job.Id < id));
        }

        return jobs.OrderByDescending(job => job.CreatedAt).ThenByDescending(job => job.Id);
    }

    /// <summary>A place in the order, which still holds when jobs are added or deleted between pages.</summary>
    private readonly record struct Cursor(DateTime CreatedAt, Guid Id)
    {
        public static Cursor? Parse(string text) =>
            text.Split('-') is [var time, var name]
            && long.TryParse(time, NumberStyles.None, CultureInfo.InvariantCulture, out var ticks)
            && ticks <= DateTime.MaxValue.Ticks
            && Guid.TryParse(name, out var id)
                ? new Cursor(new DateTime(ticks, DateTimeKind.Utc), id)
                : null;

        public override string ToString() => FormattableString.Invariant($"{CreatedAt.Ticks}-{Id:N}");
    }
}
