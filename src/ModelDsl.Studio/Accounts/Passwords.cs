using Microsoft.AspNetCore.Identity;
using ModelDsl.Studio.Hosting;
using ModelDsl.Studio.Http;
using ModelDsl.Studio.Storage;

namespace ModelDsl.Studio.Accounts;

internal static class Passwords
{
    // Identity counts a failure by reading and writing the account, so guesses sent side by side would count as one.
    private static readonly SemaphoreSlim Turn = new(1);

    public static async Task<Account> CreateAsync(UserManager<Account> accounts, string name, string password, bool administers)
    {
        name = Given.Name(name).Normalize();
        if (name.Length > 64 || !name.All(letter => char.IsLetterOrDigit(letter) || " -._@+'".Contains(letter)))
        {
            throw ApiException.Invalid("A name has up to 64 letters, digits, spaces and the signs - . _ @ + '");
        }

        var account = new Account { UserName = name, IsAdministrator = administers };
        Require(await accounts.CreateAsync(account, password));
        return account;
    }

    /// <summary>Throws unless the password is right. Wrong ones lock the account for a while.</summary>
    public static async Task<Account> CheckAsync(SignInManager<Account> signIn, StudioDb db, string name, string password)
    {
        await Turn.WaitAsync();
        try
        {
            db.ChangeTracker.Clear();
            var account = await signIn.UserManager.FindByNameAsync(name.Trim());
            if (account is null)
            {
                // Takes as long as a check, so that the time does not tell which names exist.
                signIn.UserManager.PasswordHasher.HashPassword(new Account(), password);
            }

            return (account is null ? null : await signIn.CheckPasswordSignInAsync(account, password, true)) switch
            {
                { Succeeded: true } when account!.IsDisabled => throw ApiException.Forbidden("This account is disabled."),
                { Succeeded: true } => account,
                { IsLockedOut: true } => throw new ApiException(
                    429, "lockedOut", $"Too many wrong passwords. Try again in {SignIn.LockoutMinutes} minutes."),
                _ => throw new ApiException(400, "wrongPassword", "The name or the password is wrong."),
            };
        }
        finally
        {
            Turn.Release();
        }
    }

    /// <summary>Also unlocks the account, and ends its sessions.</summary>
    public static async Task SetAsync(UserManager<Account> accounts, Account account, string password)
    {
        foreach (var validator in accounts.PasswordValidators)
        {
            Require(await validator.ValidateAsync(accounts, account, password));
        }

        account.PasswordHash = accounts.PasswordHasher.HashPassword(account, password);
        (account.LockoutEnd, account.AccessFailedCount) = (null, 0);
        Require(await accounts.UpdateSecurityStampAsync(account));
    }

    /// <summary>For whoever can reach the home, when no administrator can sign in.</summary>
    public static async Task<string> ResetAsync(IServiceProvider services, string name)
    {
        using var scope = services.CreateScope();
        var accounts = scope.ServiceProvider.GetRequiredService<UserManager<Account>>();
        var account = await accounts.FindByNameAsync(name) ?? throw new StartException($"There is no account '{name}'.");
        var password = Ids.New();
        await SetAsync(accounts, account, password);
        return $"The new password of {account.Name} is {password}"
            + (account.IsDisabled ? "\nThe account is disabled, so an administrator has to enable it first." : "");
    }

    public static void Require(IdentityResult result)
    {
        if (result.Errors.FirstOrDefault() is { } error)
        {
            throw error.Code switch
            {
                nameof(IdentityErrorDescriber.DuplicateUserName) =>
                    ApiException.Conflict("There is an account of this name already."),
                nameof(IdentityErrorDescriber.ConcurrencyFailure) =>
                    ApiException.Conflict("The account has changed in the meantime. Try again."),
                _ => ApiException.Invalid(error.Description),
            };
        }
    }
}
