using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace LpService.Api.Storage.Migrations.Sqlite
{
    /// <inheritdoc />
    public partial class SharedJournalsAndClientJobs : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<Guid>(
                name: "JournalId",
                table: "Trace",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<byte[]>(
                name: "PointHash",
                table: "Trace",
                type: "BLOB",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "Question",
                table: "Journal",
                type: "INTEGER",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "Asked",
                table: "Jobs",
                type: "INTEGER",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<DateTime>(
                name: "AskedAt",
                table: "Jobs",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<DateTime>(
                name: "DueAt",
                table: "Jobs",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<long>(
                name: "EstimatedBytes",
                table: "Jobs",
                type: "INTEGER",
                nullable: false,
                defaultValue: 0L);

            migrationBuilder.AddColumn<string>(
                name: "Shape",
                table: "Jobs",
                type: "TEXT",
                nullable: false,
                defaultValue: "");

            migrationBuilder.AddColumn<bool>(
                name: "IsClient",
                table: "Jobs",
                type: "INTEGER",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<string>(
                name: "LastFailure",
                table: "Jobs",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<byte[]>(
                name: "Question",
                table: "Jobs",
                type: "BLOB",
                nullable: true);

            migrationBuilder.AddColumn<byte[]>(
                name: "QuestionKey",
                table: "Jobs",
                type: "BLOB",
                nullable: true);

            migrationBuilder.AddColumn<DateTime>(
                name: "RemoveAt",
                table: "Jobs",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<DateTime>(
                name: "Turn",
                table: "Jobs",
                type: "TEXT",
                nullable: false,
                defaultValue: new DateTime(1, 1, 1, 0, 0, 0, 0, DateTimeKind.Unspecified));

            migrationBuilder.CreateTable(
                name: "Ancestors",
                columns: table => new
                {
                    JobId = table.Column<Guid>(type: "TEXT", nullable: false),
                    AncestorId = table.Column<Guid>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Ancestors", x => new { x.JobId, x.AncestorId });
                    table.ForeignKey(
                        name: "FK_Ancestors_Jobs_JobId",
                        column: x => x.JobId,
                        principalTable: "Jobs",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "Parts",
                columns: table => new
                {
                    JobId = table.Column<Guid>(type: "TEXT", nullable: false),
                    Name = table.Column<string>(type: "TEXT", nullable: false),
                    Reference = table.Column<string>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Parts", x => new { x.JobId, x.Name });
                    table.ForeignKey(
                        name: "FK_Parts_Jobs_JobId",
                        column: x => x.JobId,
                        principalTable: "Jobs",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "Pieces",
                columns: table => new
                {
                    JobId = table.Column<Guid>(type: "TEXT", nullable: false),
                    Key = table.Column<byte[]>(type: "BLOB", nullable: false),
                    Bytes = table.Column<byte[]>(type: "BLOB", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Pieces", x => new { x.JobId, x.Key });
                    table.ForeignKey(
                        name: "FK_Pieces_Jobs_JobId",
                        column: x => x.JobId,
                        principalTable: "Jobs",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateIndex(
                name: "IX_Journal_JobId_Question",
                table: "Journal",
                columns: new[] { "JobId", "Question" },
                filter: "\"Question\" IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "IX_Jobs_DueAt",
                table: "Jobs",
                column: "DueAt",
                filter: "\"DueAt\" IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "IX_Jobs_RemoveAt",
                table: "Jobs",
                column: "RemoveAt",
                filter: "\"RemoveAt\" IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "IX_Jobs_Status_IsClient_IsRemote_Turn",
                table: "Jobs",
                columns: new[] { "Status", "IsClient", "IsRemote", "Turn" });

            migrationBuilder.CreateIndex(
                name: "IX_Ancestors_AncestorId",
                table: "Ancestors",
                column: "AncestorId");

            // Each x is flat, and as long as its domain says.
            migrationBuilder.Sql("""
                UPDATE "Jobs" SET "Shape" = coalesce((
                    SELECT coalesce(
                        "Domain" ->> 'dimension',
                        nullif(json_array_length("Domain", '$.lower'), 0),
                        nullif(json_array_length("Domain", '$.upper'), 0),
                        json_array_length("Domain", '$.center'),
                        json_array_length("Domain", '$.a[0]'))
                    FROM (SELECT "Json" -> 'domain' AS "Domain" FROM "Requests" WHERE "JobId" = "Jobs"."Id")), 1);
                """);

            // Jobs that have not ended keep their order.
            migrationBuilder.Sql("""UPDATE "Jobs" SET "Turn" = "CreatedAt" WHERE "EndedAt" IS NULL;""");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "Ancestors");

            migrationBuilder.DropTable(
                name: "Parts");

            migrationBuilder.DropTable(
                name: "Pieces");

            migrationBuilder.DropIndex(
                name: "IX_Journal_JobId_Question",
                table: "Journal");

            migrationBuilder.DropIndex(
                name: "IX_Jobs_DueAt",
                table: "Jobs");

            migrationBuilder.DropIndex(
                name: "IX_Jobs_RemoveAt",
                table: "Jobs");

            migrationBuilder.DropIndex(
                name: "IX_Jobs_Status_IsClient_IsRemote_Turn",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "JournalId",
                table: "Trace");

            migrationBuilder.DropColumn(
                name: "PointHash",
                table: "Trace");

            migrationBuilder.DropColumn(
                name: "Question",
                table: "Journal");

            migrationBuilder.DropColumn(
                name: "Asked",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "AskedAt",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "DueAt",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "EstimatedBytes",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "Shape",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "IsClient",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "LastFailure",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "Question",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "QuestionKey",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "RemoveAt",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "Turn",
                table: "Jobs");
        }
    }
}
