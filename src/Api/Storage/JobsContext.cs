using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace LpService.Api.Storage;

/// <summary>The tables. Each database has a subclass only because EF Core ties a set of migrations to a context type.</summary>
internal abstract class JobsContext(DbContextOptions options) : DbContext(options)
{
    public DbSet<JobRow> Jobs => Set<JobRow>();

    public DbSet<RequestRow> Requests => Set<RequestRow>();

    public DbSet<SecretRow> Secrets => Set<SecretRow>();

    public DbSet<ResultRow> Results => Set<ResultRow>();

    public DbSet<TraceRow> Trace => Set<TraceRow>();

    public DbSet<JournalRow> Journal => Set<JournalRow>();

    public DbSet<AncestorRow> Ancestors => Set<AncestorRow>();

    public DbSet<PartRow> Parts => Set<PartRow>();

    public DbSet<PieceRow> Pieces => Set<PieceRow>();

    public DbSet<ProbeRow> Probe => Set<ProbeRow>();

    /// <summary>A user's text from its column, for a query that does not go through EF Core.</summary>
    public static string Unquote(string json) => JsonSerializer.Deserialize<string>(json, JsonSerializerOptions.Default)!;

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder) =>
        configurationBuilder.Properties<DateTime>().HaveConversion<UtcConverter>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var job = modelBuilder.Entity<JobRow>();
        job.Property(row => row.Status).HasConversion<string>();
        job.Property(row => row.Name).HasConversion<QuotingConverter>();
        job.Property(row => row.Error).HasConversion<QuotingConverter>();
        job.Property(row => row.LastFailure).HasConversion<QuotingConverter>();
        job.HasQueryFilter(row => row.RemoveAt == null);
        job.HasIndex(row => new { row.Owner, row.CreatedAt, row.Id });
        job.HasIndex(row => new { row.Status, row.Owner, row.CreatedAt });
        job.HasIndex(row => new { row.Owner, row.IdempotencyKey }).IsUnique().HasFilter("\"IdempotencyKey\" IS NOT NULL");
        job.HasIndex(row => row.EndedAt);
        job.HasIndex(row => new { row.Status, row.IsClient, row.IsRemote, row.Turn });
        job.HasIndex(row => row.DueAt).HasFilter("\"DueAt\" IS NOT NULL");
        job.HasIndex(row => row.RemoveAt).HasFilter("\"RemoveAt\" IS NOT NULL");

        PartOfJob<RequestRow>(modelBuilder);
        PartOfJob<SecretRow>(modelBuilder);
        PartOfJob<ResultRow>(modelBuilder);
        PartOfJob<TraceRow>(modelBuilder, nameof(TraceRow.Number));
        PartOfJob<JournalRow>(modelBuilder, nameof(JournalRow.PointHash));
        PartOfJob<AncestorRow>(modelBuilder, nameof(AncestorRow.AncestorId));
        PartOfJob<PartRow>(modelBuilder, nameof(PartRow.Name));
        PartOfJob<PieceRow>(modelBuilder, nameof(PieceRow.Key));
        modelBuilder.Entity<JournalRow>().HasIndex(row => new { row.JobId, row.Question }).HasFilter("\"Question\" IS NOT NULL");
        modelBuilder.Entity<AncestorRow>().HasIndex(row => row.AncestorId);
        modelBuilder.Entity<PartRow>().Property(row => row.Name).HasConversion<QuotingConverter>();
        modelBuilder.Entity<ProbeRow>().Property(row => row.Id).ValueGeneratedNever();
    }

    private static void PartOfJob<TRow>(ModelBuilder modelBuilder, params string[] restOfKey)
        where TRow : class
    {
        const string JobId = nameof(RequestRow.JobId);
        modelBuilder.Entity<TRow>().HasKey([JobId, .. restOfKey]);
        modelBuilder.Entity<TRow>().HasOne<JobRow>().WithMany().HasForeignKey(JobId).OnDelete(DeleteBehavior.Cascade);
    }

    /// <summary>SQLite forgets that a time is UTC.</summary>
    private sealed class UtcConverter() : ValueConverter<DateTime, DateTime>(
        time => time, time => DateTime.SpecifyKind(time, DateTimeKind.Utc));

    /// <summary>Keeps users' text as a JSON string, since PostgreSQL refuses text that holds U+0000.</summary>
    private sealed class QuotingConverter() : ValueConverter<string, string>(
        text => JsonSerializer.Serialize(text, JsonSerializerOptions.Default),
        json => Unquote(json));
}

internal sealed class SqliteJobsContext(DbContextOptions<SqliteJobsContext> options) : JobsContext(options);

internal sealed class PostgresJobsContext(DbContextOptions<PostgresJobsContext> options) : JobsContext(options);

/// <summary>Gives <c>dotnet ef</c> both models without starting the service.</summary>
internal sealed class DesignTimeContexts : IDesignTimeDbContextFactory<SqliteJobsContext>, IDesignTimeDbContextFactory<PostgresJobsContext>
{
    SqliteJobsContext IDesignTimeDbContextFactory<SqliteJobsContext>.CreateDbContext(string[] args) =>
        new(new DbContextOptionsBuilder<SqliteJobsContext>().UseSqlite().Options);

    PostgresJobsContext IDesignTimeDbContextFactory<PostgresJobsContext>.CreateDbContext(string[] args) =>
        new(new DbContextOptionsBuilder<PostgresJobsContext>().UseNpgsql().Options);
}
