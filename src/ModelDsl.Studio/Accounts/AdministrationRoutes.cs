using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;
using ModelDsl.Studio.Http;
using ModelDsl.Studio.Projects;
using ModelDsl.Studio.Runs;
using ModelDsl.Studio.Storage;

namespace ModelDsl.Studio.Accounts;

internal sealed record NewUser(string Name, string Password, bool IsAdministrator = false);

internal sealed record UserChange(string? Password = null, bool? IsAdministrator = null, bool? IsDisabled = null);

internal sealed record AdministeredProject(string Id, string Name, string Owner, bool IsOwnerDisabled, bool AllowsCSharp)
{
    public static AdministeredProject Of(Project project) =>
        new(project.Id, project.Name, project.Owner.Name, project.Owner.IsDisabled, project.AllowsCSharp);
}

/// <param name="OwnerId">Only while the owner's account is disabled.</param>
internal sealed record AdministeredProjectChange(bool? AllowsCSharp = null, string? OwnerId = null);

/// <summary>An administrator manages accounts and trust, and sees into no project without being a member.</summary>
internal static class AdministrationRoutes
{
    public static void Map(RouteGroupBuilder admin)
    {
        admin.MapPost("/users", CreateUserAsync).WithSummary("Create an account");
        admin.MapPatch("/users/{userId}", ChangeUserAsync)
            .WithSummary("Change an account; disabling it revokes its links and stops its runs");
        admin.MapGet("/projects", ListProjects).WithSummary("List all projects");
        admin.MapPatch("/projects/{projectId}", ChangeProject)
            .WithSummary("Allow or forbid C#, or hand over the project of a disabled account");
    }

    private static async Task<UserView> CreateUserAsync(NewUser user, UserManager<Account> accounts) =>
        UserView.Of(await Passwords.CreateAsync(accounts, user.Name, user.Password, user.IsAdministrator));

    private static async Task<UserView> ChangeUserAsync(
        string userId, UserChange change, Account caller, SignInManager<Account> signIn, StudioDb db, RunQueue queue)
    {
        var (accounts, account) = (signIn.UserManager, db.AccountOf(userId));
        if (account.Id == caller.Id && (change.IsAdministrator == false || change.IsDisabled == true))
        {
            throw ApiException.Invalid("You cannot disable or demote yourself. Another administrator can.");
        }

        account.IsAdministrator = change.IsAdministrator ?? account.IsAdministrator;
        account.IsDisabled = change.IsDisabled ?? account.IsDisabled;
        if (change.Password is { } password)
        {
            await Passwords.SetAsync(accounts, account, password);
        }
        else
        {
            var saving = account.IsDisabled ? accounts.UpdateSecurityStampAsync(account) : accounts.UpdateAsync(account);
            Passwords.Require(await saving);
        }

        if (change.IsDisabled == true)
        {
            // For good, as the account may have been in the wrong hands when they were made.
            db.Shares.Where(share => share.CreatedById == userId).ExecuteDelete();
            queue.Stop(run => run.StartedById == userId, $"The account of {account.Name}, who started this run, was disabled.");
        }

        if (account.Id == caller.Id)
        {
            await signIn.SignInAsync(account, isPersistent: true);
        }

        return UserView.Of(account);
    }

    private static IEnumerable<AdministeredProject> ListProjects(StudioDb db) =>
        db.Projects.Include(project => project.Owner).AsEnumerable()
            .OrderBy(project => project.Name, StringComparer.OrdinalIgnoreCase).Select(AdministeredProject.Of);

    private static AdministeredProject ChangeProject(
        string projectId, AdministeredProjectChange change, StudioDb db, RunQueue queue)
    {
        var changed = db.Change(() =>
        {
            var project = db.Projects.Include(one => one.Owner).FirstOrDefault(one => one.Id == projectId)
                ?? throw ApiException.NotFound("There is no such project.");
            project.AllowsCSharp = change.AllowsCSharp ?? project.AllowsCSharp;
            if (change.OwnerId is { } ownerId)
            {
                HandOver(project, db.AccountOf(ownerId), db);
            }

            return project;
        });
        if (!changed.AllowsCSharp)
        {
            queue.Abort(run => run.ProjectId == projectId && run.UsesCSharp, Snapshots.CSharpIsForbidden);
        }

        return AdministeredProject.Of(changed);
    }

    private static void HandOver(Project project, Account successor, StudioDb db)
    {
        if (!project.Owner.IsDisabled)
        {
            throw ApiException.Forbidden($"Only the project's owner, {project.Owner.Name}, may hand it over.");
        }

        ProjectRoutes.HandOver(project, successor);
        if (db.Members.Find(project.Id, successor.Id) is null)
        {
            db.Add(new Member { Project = project, Account = successor, Role = Role.Modeller });
        }
    }
}
