using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.EntityFrameworkCore;
using ModelDsl.Studio.Http;
using ModelDsl.Studio.Storage;

namespace ModelDsl.Studio.Projects;

internal sealed record MemberView(string UserId, string Name, Role Role, bool IsOwner);

internal sealed record Membership(Role Role);

internal static class MemberRoutes
{
    public static void Map(RouteGroupBuilder members)
    {
        members.MapGet("", List).WithSummary("List the members");
        members.MapPut("/{userId}", Put).WithSummary("Add a member, or change a role");
        members.MapDelete("/{userId}", Remove).Needs(Right.Read).WithSummary("Remove a member, or leave");
    }

    private static IEnumerable<MemberView> List(ProjectAccess access, StudioDb db) =>
        db.Members.Include(member => member.Account).Where(member => member.ProjectId == access.Project.Id)
            .OrderBy(member => member.Account.NormalizedUserName).AsEnumerable().Select(member => View(member, access));

    private static MemberView Put(string userId, Membership membership, ProjectAccess access, StudioDb db) => db.Change(() =>
    {
        var account = db.AccountOf(userId);
        var member = db.Members.Find(access.Project.Id, userId)
            ?? db.Add(new Member { Project = access.Project, Account = account }).Entity;
        member.Role = Enum.IsDefined(membership.Role) ? membership.Role : throw ApiException.Invalid("Give one role.");
        return View(member, access);
    });

    private static NoContent Remove(string userId, ProjectAccess access, StudioDb db) => db.Change(() =>
    {
        access.Require(userId == access.Caller.Id ? Right.Read : Right.Manage);
        if (userId == access.Project.OwnerId)
        {
            throw ApiException.Invalid("The owner cannot leave. Hand the project to another member first, or delete it.");
        }

        db.Remove(db.Members.Find(access.Project.Id, userId) ?? throw ApiException.NotFound("There is no such member."));

        // Or they would keep a way in.
        db.Shares.Where(share => share.CreatedById == userId
            && db.Runs.Any(run => run.Id == share.RunId && run.ProjectId == access.Project.Id)).ExecuteDelete();
        return TypedResults.NoContent();
    });

    private static MemberView View(Member member, ProjectAccess access) =>
        new(member.Account.Id, member.Account.Name, member.Role, member.Account.Id == access.Project.OwnerId);
}
