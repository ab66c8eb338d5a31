using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Access;

namespace PmtuFleet.Server.Access;

internal sealed class AccountService(SignInManager<UserRow> signIn, SetupLink link) : IAccountService
{
    public async Task<bool> NeedsSetupAsync() => !await signIn.UserManager.Users.AnyAsync();

    public bool IsSetupToken(string? token) => link.Accepts(token);

    public async Task<string?> SetUpAsync(string? token, string password)
    {
        if (!link.Accepts(token))
        {
            return "This link is no longer valid.";
        }

        // User names are unique in the database, so two uses of the link at once cannot both succeed.
        var admin = new UserRow { UserName = IAccountService.AdminName, Role = Role.Admin };
        var created = await signIn.UserManager.CreateAsync(admin, password);
        if (!created.Succeeded)
        {
            return string.Join(" ", created.Errors.Select(error => error.Description));
        }

        link.Token = null;
        await signIn.SignInAsync(admin, isPersistent: true);
        return null;
    }

    public async Task<string?> SignInAsync(string userName, string password) =>
        await signIn.PasswordSignInAsync(userName, password, isPersistent: true, lockoutOnFailure: true) switch
        {
            { Succeeded: true } => null,
            { IsLockedOut: true } => "Too many failed attempts. Try again in a minute.",
            _ => "The user name or the password is wrong.",
        };
}
