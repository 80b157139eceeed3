using System.Text.Json;
using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;
using ModelDsl.Studio.Hosting;
using ModelDsl.Studio.Http;
using ModelDsl.Studio.Runs;

namespace ModelDsl.Studio.Storage;

/// <summary>SQLite does not wait asynchronously, so the studio uses the plain calls.</summary>
internal sealed class StudioDb(Home? home) : IdentityUserContext<Account>
{
    /// <summary>For the tool that writes migrations.</summary>
    public StudioDb()
        : this(null)
    {
    }

    public DbSet<Project> Projects => Set<Project>();

    public DbSet<Member> Members => Set<Member>();

    public DbSet<FileVersion> FileVersions => Set<FileVersion>();

    public DbSet<DataSet> DataSets => Set<DataSet>();

    public DbSet<Run> Runs => Set<Run>();

    public DbSet<Share> Shares => Set<Share>();

    public IQueryable<Run> RunsInFull =>
        Runs.Include(run => run.Project).Include(run => run.StartedBy).Include(run => run.Inputs);

    public static void Migrate(Home home)
    {
        try
        {
            using var db = new StudioDb(home);
            var (known, applied) = (db.Database.GetMigrations().ToList(), db.Database.GetAppliedMigrations().ToList());
            if (applied.Except(known).Any())
            {
                throw Home.IsNewer(home.Root);
            }

            if (applied.Count < known.Count)
            {
                // The home is locked already, and a server that was killed while migrating would have left this lock behind.
                db.Database.ExecuteSqlRaw("PRAGMA journal_mode = WAL; DROP TABLE IF EXISTS __EFMigrationsLock");
                db.Database.Migrate();
            }
        }
        catch (SqliteException fault)
        {
            throw new StartException($"The database '{home.Database}' cannot be opened. {fault.Message}");
        }
    }

    /// <summary>Closes the idle connections, which leaves the database as one file.</summary>
    public static void Close(Home home)
    {
        using var connection = new SqliteConnection(ConnectionTo(home));
        SqliteConnection.ClearPool(connection);
    }

    public Account AccountOf(string id) => Users.Find(id) ?? throw Http.ApiException.NotFound("There is no such account.");

    /// <summary>Keeps all other writers waiting, so that what the change has read still holds when it is saved.</summary>
    public T Change<T>(Func<T> change)
    {
        using var transaction = Database.CurrentTransaction is null ? Database.BeginTransaction() : null;
        var result = change();
        SaveChanges();
        transaction?.Commit();
        return result;
    }

    public void Change(Action change) => Change(() =>
    {
        change();
        return true;
    });

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) => optionsBuilder
        .UseSqlite(ConnectionTo(home))
        // A test compares the model with the migrations, so that no start has to.
        .ConfigureWarnings(warnings => warnings.Ignore(RelationalEventId.PendingModelChangesWarning));

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder)
    {
        configurationBuilder.Properties<DateTime>().HaveConversion<UtcConverter>();
        configurationBuilder.Properties<RunRequest>().HaveConversion<JsonConverter<RunRequest>>();
        configurationBuilder.Properties<List<StoredFile>>().HaveConversion<JsonConverter<List<StoredFile>>>();
    }

    protected override void OnModelCreating(ModelBuilder builder)
    {
        base.OnModelCreating(builder);
        builder.Entity<Member>().HasKey(member => new { member.ProjectId, member.AccountId });
        builder.Entity<FileVersion>().HasKey(file => new { file.ProjectId, file.Path, file.Version });
        builder.Entity<FileVersion>().HasOne<Project>().WithMany().HasForeignKey(file => file.ProjectId);
        builder.Entity<DataSet>().HasOne<Project>().WithMany().HasForeignKey(set => set.ProjectId);
        builder.Entity<Run>().HasMany(run => run.Inputs).WithMany().UsingEntity("RunInputs");
        builder.Entity<Share>().HasOne<Run>().WithMany().HasForeignKey(share => share.RunId);
        builder.Entity<Share>().HasIndex(share => share.Token).IsUnique();
    }

    private static string ConnectionTo(Home? home) =>
        new SqliteConnectionStringBuilder { DataSource = home?.Database, ForeignKeys = true }.ToString();

    private sealed class UtcConverter()
        : ValueConverter<DateTime, DateTime>(time => time, stored => DateTime.SpecifyKind(stored, DateTimeKind.Utc));

    private sealed class JsonConverter<T>() : ValueConverter<T, string>(
        value => JsonSerializer.Serialize(value, ApiJson.Options),
        stored => JsonSerializer.Deserialize<T>(stored, ApiJson.Options)!);
}
