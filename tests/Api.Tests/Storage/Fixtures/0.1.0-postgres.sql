SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE public."Jobs" (
    "Id" uuid NOT NULL,
    "Owner" text NOT NULL,
    "Name" text,
    "Status" text NOT NULL,
    "IsRemote" boolean NOT NULL,
    "IdempotencyKey" text,
    "RequestHash" text,
    "Attempt" integer NOT NULL,
    "LostAttempts" integer NOT NULL,
    "CancelRequested" boolean NOT NULL,
    "CreatedAt" timestamp with time zone NOT NULL,
    "StartedAt" timestamp with time zone,
    "EndedAt" timestamp with time zone,
    "Evaluations" integer NOT NULL,
    "Residual" double precision,
    "Fraction" double precision NOT NULL,
    "TraceThinned" boolean NOT NULL,
    "Error" text
);

CREATE TABLE public."Journal" (
    "JobId" uuid NOT NULL,
    "PointHash" bytea NOT NULL,
    "Point" bytea NOT NULL,
    "Image" bytea NOT NULL
);

CREATE TABLE public."Probe" (
    "Id" integer NOT NULL,
    "Filler" bytea NOT NULL
);

CREATE TABLE public."Requests" (
    "JobId" uuid NOT NULL,
    "Json" text NOT NULL,
    "InheritedStart" bytea
);

CREATE TABLE public."Results" (
    "JobId" uuid NOT NULL,
    "Result" bytea NOT NULL,
    "Distribution" bytea
);

CREATE TABLE public."Secrets" (
    "JobId" uuid NOT NULL,
    "Json" text NOT NULL
);

CREATE TABLE public."Trace" (
    "JobId" uuid NOT NULL,
    "Number" integer NOT NULL,
    "Source" text NOT NULL,
    "Residual" double precision,
    "Point" bytea NOT NULL,
    "Image" bytea NOT NULL
);

CREATE TABLE public."__EFMigrationsHistory" (
    "MigrationId" character varying(150) NOT NULL,
    "ProductVersion" character varying(32) NOT NULL
);

CREATE TABLE public.qrtz_blob_triggers (
    sched_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    blob_data bytea
);

CREATE TABLE public.qrtz_calendars (
    sched_name text NOT NULL,
    calendar_name text NOT NULL,
    calendar bytea NOT NULL
);

CREATE TABLE public.qrtz_cron_triggers (
    sched_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    cron_expression text NOT NULL,
    time_zone_id text
);

CREATE TABLE public.qrtz_execution_history (
    sched_name text NOT NULL,
    entry_id text NOT NULL,
    instance_name text NOT NULL,
    job_name text NOT NULL,
    job_group text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    fired_time bigint NOT NULL,
    run_time bigint NOT NULL,
    succeeded boolean NOT NULL,
    error_message text,
    retry_attempt integer DEFAULT 0 NOT NULL,
    retry_scheduled boolean DEFAULT false NOT NULL,
    execution_log text,
    result integer,
    summary text,
    metrics text,
    manual boolean,
    fire_instance_id text,
    job_input text,
    job_input_too_large boolean
);

CREATE TABLE public.qrtz_fired_triggers (
    sched_name text NOT NULL,
    entry_id text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    instance_name text NOT NULL,
    fired_time bigint NOT NULL,
    sched_time bigint NOT NULL,
    priority integer NOT NULL,
    state text NOT NULL,
    job_name text,
    job_group text,
    is_nonconcurrent boolean NOT NULL,
    requests_recovery boolean,
    execution_group character varying(200),
    progress integer,
    progress_message character varying(250),
    interrupt_requested_time bigint
);

CREATE TABLE public.qrtz_job_details (
    sched_name text NOT NULL,
    job_name text NOT NULL,
    job_group text NOT NULL,
    description text,
    job_class_name text NOT NULL,
    is_durable boolean NOT NULL,
    is_nonconcurrent boolean NOT NULL,
    is_update_data boolean NOT NULL,
    requests_recovery boolean NOT NULL,
    job_data bytea
);

CREATE TABLE public.qrtz_job_status (
    sched_name text NOT NULL,
    job_group text NOT NULL,
    job_name text NOT NULL,
    first_fired_time bigint NOT NULL,
    last_fired_time bigint NOT NULL,
    last_result integer NOT NULL,
    last_run_time bigint NOT NULL,
    last_instance_name text NOT NULL,
    last_entry_id text,
    last_summary text,
    last_success_time bigint,
    last_failure_time bigint,
    last_failure_message text,
    consecutive_failures integer DEFAULT 0 NOT NULL,
    run_count bigint DEFAULT 0 NOT NULL,
    failure_count bigint DEFAULT 0 NOT NULL
);

CREATE TABLE public.qrtz_locks (
    sched_name text NOT NULL,
    lock_name text NOT NULL
);

CREATE TABLE public.qrtz_misfire_history (
    sched_name text NOT NULL,
    entry_id text NOT NULL,
    instance_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    job_name text,
    job_group text,
    misfire_time bigint NOT NULL,
    sched_time bigint,
    reason integer
);

CREATE TABLE public.qrtz_paused_job_grps (
    sched_name text NOT NULL,
    job_group text NOT NULL,
    pause_reason character varying(250),
    paused_by character varying(200),
    paused_at bigint
);

CREATE TABLE public.qrtz_paused_trigger_grps (
    sched_name text NOT NULL,
    trigger_group text NOT NULL,
    pause_reason character varying(250),
    paused_by character varying(200),
    paused_at bigint
);

CREATE TABLE public.qrtz_scheduler_state (
    sched_name text NOT NULL,
    instance_name text NOT NULL,
    last_checkin_time bigint NOT NULL,
    checkin_interval bigint NOT NULL,
    quartz_version character varying(20)
);

CREATE TABLE public.qrtz_simple_triggers (
    sched_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    repeat_count bigint NOT NULL,
    repeat_interval bigint NOT NULL,
    times_triggered bigint NOT NULL
);

CREATE TABLE public.qrtz_simprop_triggers (
    sched_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    str_prop_1 text,
    str_prop_2 text,
    str_prop_3 text,
    int_prop_1 integer,
    int_prop_2 integer,
    long_prop_1 bigint,
    long_prop_2 bigint,
    dec_prop_1 numeric,
    dec_prop_2 numeric,
    bool_prop_1 boolean,
    bool_prop_2 boolean,
    time_zone_id text
);

CREATE TABLE public.qrtz_triggers (
    sched_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    job_name text NOT NULL,
    job_group text NOT NULL,
    description text,
    next_fire_time bigint,
    prev_fire_time bigint,
    priority integer,
    trigger_state text NOT NULL,
    trigger_type text NOT NULL,
    start_time bigint NOT NULL,
    end_time bigint,
    calendar_name text,
    misfire_instr smallint,
    misfire_orig_fire_time bigint,
    execution_group character varying(200),
    preferred_node character varying(200),
    preferred_node_auto boolean DEFAULT false NOT NULL,
    retry_policy character varying(250),
    retry_attempt integer,
    continues_trigger_name text,
    continues_trigger_group text,
    continuation_condition integer,
    overlap_policy integer,
    pause_reason character varying(250),
    paused_by character varying(200),
    paused_at bigint,
    misfire_threshold bigint,
    fixed_delay boolean,
    job_data bytea
);

INSERT INTO public."Jobs" VALUES ('01a28fb4-1050-7cf1-90f2-3fb00f0e71d1', '', NULL, 'Succeeded', false, 'f16d05ec6b29248d2c61adb1e9263f78e4f7bace1b955014a2d17872cfe4064d', 'b15bc2df45afe8ba45d11737b12ff9a0a56480006ee5ce783436d4de77031b62', 1, 0, false, '2026-12-19 19:07:52.272235+00', '2026-12-19 19:07:53.246775+00', '2026-12-19 19:07:54.016217+00', 9, 2.702123191044565e-15, 1, false, NULL);
INSERT INTO public."Jobs" VALUES ('01a28fb4-1899-7335-a5ca-49956853129a', '', '"violation \u003Cb\u003E\u00E9\u003C/b\u003E"', 'Succeeded', false, NULL, NULL, 1, 0, false, '2026-12-19 19:07:54.393552+00', '2026-12-19 19:07:54.443749+00', '2026-12-19 19:07:54.496834+00', 2, 0.3, 1, false, NULL);
INSERT INTO public."Jobs" VALUES ('01a28fb4-193d-7aed-bd33-aa92524d1ae5', '', '"failed"', 'Failed', true, NULL, NULL, 1, 0, false, '2026-12-19 19:07:54.557673+00', '2026-12-19 19:07:54.598833+00', '2026-12-19 19:07:54.731121+00', 2, 0.04361628877651049, 0.05472601721551475, false, '"The map at http://127.0.0.1:CALLBACK/breaks failed at x = [0.4174411813607612, 0.10116138391372317, -0.15475869323641214]. Its fx is not a flat array of numbers. The reply was: \u0022broken\u0022"');
INSERT INTO public."Jobs" VALUES ('01a28fb4-1a05-787e-9b25-add76d35a1ac', '', '"loose"', 'Succeeded', true, NULL, NULL, 1, 0, false, '2026-12-19 19:07:54.757024+00', '2026-12-19 19:07:54.829198+00', '2026-12-19 19:07:54.862197+00', 4, 0.007225614760679481, 1, false, NULL);
INSERT INTO public."Jobs" VALUES ('01a28fb4-1af1-795d-813c-b4b92ca2766d', '', '"interrupted"', 'Running', true, NULL, NULL, 1, 0, false, '2026-12-19 19:07:54.993451+00', '2026-12-19 19:07:55.016381+00', NULL, 4, 0.007225614760679481, 0.12409346348760456, false, NULL);
INSERT INTO public."Jobs" VALUES ('01a28fb4-1a7d-770d-85d1-3c460f20cd3f', '', '"continued"', 'Succeeded', true, NULL, NULL, 1, 0, false, '2026-12-19 19:07:54.877114+00', '2026-12-19 19:07:54.958399+00', '2026-12-19 19:07:54.979814+00', 5, 5.452811741050548e-05, 1, false, NULL);
INSERT INTO public."Jobs" VALUES ('01a28fb4-1d77-7495-8f86-2ded2312c4b5', '', '"continued and queued"', 'Queued', true, NULL, NULL, 0, 0, false, '2026-12-19 19:07:55.639591+00', NULL, NULL, 0, NULL, 0, false, NULL);
INSERT INTO public."Jobs" VALUES ('01a28fb4-1dab-7a8e-8717-2eb63d06862d', '', '"queued"', 'Queued', false, NULL, NULL, 0, 0, false, '2026-12-19 19:07:55.691823+00', NULL, NULL, 0, NULL, 0, false, NULL);
INSERT INTO public."Jobs" VALUES ('01a28fb4-1dba-7381-88e6-db07a65821aa', '', '"queued callback"', 'Queued', true, NULL, NULL, 0, 0, false, '2026-12-19 19:07:55.706362+00', NULL, NULL, 0, NULL, 0, false, NULL);
INSERT INTO public."Jobs" VALUES ('01a28fb4-1dc6-7d9d-8dc6-46653d48b3dc', '', '"cancelled"', 'Cancelled', false, NULL, NULL, 0, 0, true, '2026-12-19 19:07:55.718893+00', NULL, '2026-12-19 19:07:55.839282+00', 0, NULL, 0, false, NULL);

INSERT INTO public."Journal" VALUES ('01a28fb4-193d-7aed-bd33-aa92524d1ae5', '\x23f8031fc96f9b76aa9c71f731e406fa1947936296199317cad8ab9a1ab09b26', '\x000000000000e03f000000000000d03f0000000000000000', '\x9371fa3d0fdeda3f3cd62ceceb6dc23f7364b1f38314c6bf');
INSERT INTO public."Journal" VALUES ('01a28fb4-193d-7aed-bd33-aa92524d1ae5', '\x9403642ac9f1005550fdfa48d0d03b47d1fe70fe924da6d64c3fc81fbe83f4ec', '\x9371fa3d0fdeda3f3cd62ceceb6dc23f7364b1f38314c6bf', '\x8e02d998ebb6da3f00cdaf8919c6b93f553b9e4f95c8c3bf');
INSERT INTO public."Journal" VALUES ('01a28fb4-1a05-787e-9b25-add76d35a1ac', '\x23f8031fc96f9b76aa9c71f731e406fa1947936296199317cad8ab9a1ab09b26', '\x000000000000e03f000000000000d03f0000000000000000', '\x9371fa3d0fdeda3f3cd62ceceb6dc23f7364b1f38314c6bf');
INSERT INTO public."Journal" VALUES ('01a28fb4-1a05-787e-9b25-add76d35a1ac', '\x9403642ac9f1005550fdfa48d0d03b47d1fe70fe924da6d64c3fc81fbe83f4ec', '\x9371fa3d0fdeda3f3cd62ceceb6dc23f7364b1f38314c6bf', '\x8e02d998ebb6da3f00cdaf8919c6b93f553b9e4f95c8c3bf');
INSERT INTO public."Journal" VALUES ('01a28fb4-1a05-787e-9b25-add76d35a1ac', '\x8256732e2b6bfa1ddb9303f477c85611c771ee5de6142eec5d01c47d7ef739da', '\x3fad7c375bb7da3ff60c8763b6e5b93f556d1c0322cfc3bf', '\x581497ee32a6db3f1ee042bb0c48bb3f7933872dd002c4bf');
INSERT INTO public."Journal" VALUES ('01a28fb4-1a05-787e-9b25-add76d35a1ac', '\xf81c33019dc3fd4ee459ab7314fe38d6b35107dbc44edda6051e31f60397b0b1', '\x52310ec2ad7ddb3f8caa93723946bb3fc1c1c2563206c4bf', '\xf66f886867d0db3ffe6ee6da959dbc3ffd62bc50cccbc4bf');
INSERT INTO public."Journal" VALUES ('01a28fb4-1a7d-770d-85d1-3c460f20cd3f', '\x23f8031fc96f9b76aa9c71f731e406fa1947936296199317cad8ab9a1ab09b26', '\x000000000000e03f000000000000d03f0000000000000000', '\x9371fa3d0fdeda3f3cd62ceceb6dc23f7364b1f38314c6bf');
INSERT INTO public."Journal" VALUES ('01a28fb4-1a7d-770d-85d1-3c460f20cd3f', '\x9403642ac9f1005550fdfa48d0d03b47d1fe70fe924da6d64c3fc81fbe83f4ec', '\x9371fa3d0fdeda3f3cd62ceceb6dc23f7364b1f38314c6bf', '\x8e02d998ebb6da3f00cdaf8919c6b93f553b9e4f95c8c3bf');
INSERT INTO public."Journal" VALUES ('01a28fb4-1a7d-770d-85d1-3c460f20cd3f', '\x8256732e2b6bfa1ddb9303f477c85611c771ee5de6142eec5d01c47d7ef739da', '\x3fad7c375bb7da3ff60c8763b6e5b93f556d1c0322cfc3bf', '\x581497ee32a6db3f1ee042bb0c48bb3f7933872dd002c4bf');
INSERT INTO public."Journal" VALUES ('01a28fb4-1a7d-770d-85d1-3c460f20cd3f', '\xf81c33019dc3fd4ee459ab7314fe38d6b35107dbc44edda6051e31f60397b0b1', '\x52310ec2ad7ddb3f8caa93723946bb3fc1c1c2563206c4bf', '\xf66f886867d0db3ffe6ee6da959dbc3ffd62bc50cccbc4bf');
INSERT INTO public."Journal" VALUES ('01a28fb4-1a7d-770d-85d1-3c460f20cd3f', '\xe591ab52c7c71488471a0236ee3c8139534a20319ad694ba220f6b0e38a8cd31', '\xd6befbe19ec2db3fdceb54d7e4c2bc3f9d399e8d4119c5bf', '\x7f795ba575c2db3f6c6ac7f4b8c0bc3f917bbfba8817c5bf');
INSERT INTO public."Journal" VALUES ('01a28fb4-1af1-795d-813c-b4b92ca2766d', '\x23f8031fc96f9b76aa9c71f731e406fa1947936296199317cad8ab9a1ab09b26', '\x000000000000e03f000000000000d03f0000000000000000', '\x9371fa3d0fdeda3f3cd62ceceb6dc23f7364b1f38314c6bf');
INSERT INTO public."Journal" VALUES ('01a28fb4-1af1-795d-813c-b4b92ca2766d', '\x9403642ac9f1005550fdfa48d0d03b47d1fe70fe924da6d64c3fc81fbe83f4ec', '\x9371fa3d0fdeda3f3cd62ceceb6dc23f7364b1f38314c6bf', '\x8e02d998ebb6da3f00cdaf8919c6b93f553b9e4f95c8c3bf');
INSERT INTO public."Journal" VALUES ('01a28fb4-1af1-795d-813c-b4b92ca2766d', '\x8256732e2b6bfa1ddb9303f477c85611c771ee5de6142eec5d01c47d7ef739da', '\x3fad7c375bb7da3ff60c8763b6e5b93f556d1c0322cfc3bf', '\x581497ee32a6db3f1ee042bb0c48bb3f7933872dd002c4bf');
INSERT INTO public."Journal" VALUES ('01a28fb4-1af1-795d-813c-b4b92ca2766d', '\xf81c33019dc3fd4ee459ab7314fe38d6b35107dbc44edda6051e31f60397b0b1', '\x52310ec2ad7ddb3f8caa93723946bb3fc1c1c2563206c4bf', '\xf66f886867d0db3ffe6ee6da959dbc3ffd62bc50cccbc4bf');
INSERT INTO public."Journal" VALUES ('01a28fb4-1d77-7495-8f86-2ded2312c4b5', '\x23f8031fc96f9b76aa9c71f731e406fa1947936296199317cad8ab9a1ab09b26', '\x000000000000e03f000000000000d03f0000000000000000', '\x9371fa3d0fdeda3f3cd62ceceb6dc23f7364b1f38314c6bf');
INSERT INTO public."Journal" VALUES ('01a28fb4-1d77-7495-8f86-2ded2312c4b5', '\x9403642ac9f1005550fdfa48d0d03b47d1fe70fe924da6d64c3fc81fbe83f4ec', '\x9371fa3d0fdeda3f3cd62ceceb6dc23f7364b1f38314c6bf', '\x8e02d998ebb6da3f00cdaf8919c6b93f553b9e4f95c8c3bf');
INSERT INTO public."Journal" VALUES ('01a28fb4-1d77-7495-8f86-2ded2312c4b5', '\x8256732e2b6bfa1ddb9303f477c85611c771ee5de6142eec5d01c47d7ef739da', '\x3fad7c375bb7da3ff60c8763b6e5b93f556d1c0322cfc3bf', '\x581497ee32a6db3f1ee042bb0c48bb3f7933872dd002c4bf');
INSERT INTO public."Journal" VALUES ('01a28fb4-1d77-7495-8f86-2ded2312c4b5', '\xf81c33019dc3fd4ee459ab7314fe38d6b35107dbc44edda6051e31f60397b0b1', '\x52310ec2ad7ddb3f8caa93723946bb3fc1c1c2563206c4bf', '\xf66f886867d0db3ffe6ee6da959dbc3ffd62bc50cccbc4bf');
INSERT INTO public."Journal" VALUES ('01a28fb4-1d77-7495-8f86-2ded2312c4b5', '\xe591ab52c7c71488471a0236ee3c8139534a20319ad694ba220f6b0e38a8cd31', '\xd6befbe19ec2db3fdceb54d7e4c2bc3f9d399e8d4119c5bf', '\x7f795ba575c2db3f6c6ac7f4b8c0bc3f917bbfba8817c5bf');

INSERT INTO public."Requests" VALUES ('01a28fb4-1050-7cf1-90f2-3fb00f0e71d1', '{"map":{"type":"expression","expression":"M @ tanh(x) + b","parameters":{"M":[[0.44274663,-0.34622668,0.05119011],[0.5948802,-0.12626562,0.10124367],[-0.64535783,0.10505465,0.0791849]],"b":[0.3,-0.1,0.1]}},"domain":{"type":"box","dimension":3,"lower":-1,"upper":1},"norm":{"p":4,"factor":0.94},"tolerance":1E-12}', NULL);
INSERT INTO public."Requests" VALUES ('01a28fb4-1899-7335-a5ca-49956853129a', '{"name":"violation <b>é</b>","map":{"type":"expression","expression":"-2 * x + 0.3"},"domain":{"type":"box","lower":-1,"upper":1},"norm":{"p":2},"onViolation":"stop"}', NULL);
INSERT INTO public."Requests" VALUES ('01a28fb4-193d-7aed-bd33-aa92524d1ae5', '{"name":"failed","map":{"type":"callback","url":"http://127.0.0.1:CALLBACK/breaks","headers":{"Authorization":"***"}},"domain":{"type":"box","dimension":3,"lower":-1,"upper":1},"norm":{"p":4,"factor":0.94},"tolerance":1E-12,"start":[0.5,0.25,0]}', NULL);
INSERT INTO public."Requests" VALUES ('01a28fb4-1a05-787e-9b25-add76d35a1ac', '{"name":"loose","map":{"type":"callback","url":"http://127.0.0.1:CALLBACK/f","headers":{"Authorization":"***"}},"domain":{"type":"box","dimension":3,"lower":-1,"upper":1},"norm":{"p":4,"factor":0.94},"tolerance":0.01,"start":[0.5,0.25,0]}', NULL);
INSERT INTO public."Requests" VALUES ('01a28fb4-1a7d-770d-85d1-3c460f20cd3f', '{"name":"continued","map":{"type":"callback","url":"http://127.0.0.1:CALLBACK/f","headers":{"Authorization":"***"}},"domain":{"type":"box","dimension":3,"lower":-1,"upper":1},"norm":{"p":4,"factor":0.94},"tolerance":0.0001,"start":[0.5,0.25,0],"continueFrom":"01a28fb4-1a05-787e-9b25-add76d35a1ac"}', NULL);
INSERT INTO public."Requests" VALUES ('01a28fb4-1af1-795d-813c-b4b92ca2766d', '{"name":"interrupted","map":{"type":"callback","url":"http://127.0.0.1:CALLBACK/hangs","headers":{"Authorization":"***"}},"domain":{"type":"box","dimension":3,"lower":-1,"upper":1},"norm":{"p":4,"factor":0.94},"tolerance":1E-12,"start":[0.5,0.25,0]}', NULL);
INSERT INTO public."Requests" VALUES ('01a28fb4-1d77-7495-8f86-2ded2312c4b5', '{"name":"continued and queued","map":{"type":"callback","url":"http://127.0.0.1:CALLBACK/f","headers":{"Authorization":"***"}},"domain":{"type":"box","dimension":3,"lower":-1,"upper":1},"norm":{"p":4,"factor":0.94},"tolerance":1E-12,"start":[0.5,0.25,0],"continueFrom":"01a28fb4-1a7d-770d-85d1-3c460f20cd3f"}', NULL);
INSERT INTO public."Requests" VALUES ('01a28fb4-1dab-7a8e-8717-2eb63d06862d', '{"name":"queued","map":{"type":"expression","expression":"M @ tanh(x) + b","parameters":{"M":[[0.44274663,-0.34622668,0.05119011],[0.5948802,-0.12626562,0.10124367],[-0.64535783,0.10505465,0.0791849]],"b":[0.3,-0.1,0.1]}},"domain":{"type":"box","dimension":3,"lower":-1,"upper":1},"norm":{"p":4,"factor":0.94},"tolerance":1E-12}', NULL);
INSERT INTO public."Requests" VALUES ('01a28fb4-1dba-7381-88e6-db07a65821aa', '{"name":"queued callback","map":{"type":"callback","url":"http://127.0.0.1:CALLBACK/g","headers":{"Authorization":"***"}},"domain":{"type":"box","dimension":3,"lower":-1,"upper":1},"norm":{"p":4,"factor":0.94},"tolerance":1E-12,"start":[0,0.5,0.5]}', NULL);
INSERT INTO public."Requests" VALUES ('01a28fb4-1dc6-7d9d-8dc6-46653d48b3dc', '{"name":"cancelled","map":{"type":"expression","expression":"M @ tanh(x) + b","parameters":{"M":[[0.44274663,-0.34622668,0.05119011],[0.5948802,-0.12626562,0.10124367],[-0.64535783,0.10505465,0.0791849]],"b":[0.3,-0.1,0.1]}},"domain":{"type":"box","dimension":3,"lower":-1,"upper":1},"norm":{"p":4,"factor":0.94},"tolerance":1E-12}', NULL);

INSERT INTO public."Results" VALUES ('01a28fb4-1050-7cf1-90f2-3fb00f0e71d1', '\x7b226f7574636f6d65223a226669786564506f696e74222c2273746f70526561736f6e223a22636f6e766572676564222c2273756d6d617279223a22466f756e64206120666978656420706f696e7420696e2039206576616c756174696f6e733a2066206d6f766573206974206279206f6e6c7920322e37652d31352c20616e6420696620746865206465636c6172656420666163746f7220686f6c64732069742069732077697468696e20352e32652d3134206f6620746865206578616374206f6e652e222c22706f696e74223a5b302e34333337353533363233383036363138372c302e31313233323437383432363334393838372c2d302e31363437373939383737383338353932325d2c22696d616765223a5b302e343333373535333632333830363630362c302e313132333234373834323633343937312c2d302e313634373739393837373833383536375d2c22726573696475616c223a322e373032313233313931303434353635452d31352c226576616c756174696f6e73223a392c227265757365644576616c756174696f6e73223a302c2264697374616e6365426f756e64223a352e31343936353236363939323638363535452d31342c22706f74656e7469616c426f756e64223a6e756c6c2c227761726e696e6773223a5b5d2c22636572746966696361746573223a7b22636f6e7472616374696f6e56696f6c6174696f6e223a6e756c6c2c22666561736962696c69747956696f6c6174696f6e223a6e756c6c7d7d', '\x7b22737570706f7274223a5b7b22706f696e74223a5b302e34333337353533363233383036363138372c302e31313233323437383432363334393838372c2d302e31363437373939383737383338353932325d2c22696d616765223a5b302e343333373535333632333830363630362c302e313132333234373834323633343937312c2d302e313634373739393837373833383536375d2c22776569676874223a317d5d2c226d65616e223a5b302e34333337353533363233383036363138372c302e31313233323437383432363334393838372c2d302e31363437373939383737383338353932325d2c22676170223a342e303739363238333636343234313339452d31342c226d6f6e6f746f6e69636974795061697273223a5b5d7d');
INSERT INTO public."Results" VALUES ('01a28fb4-1899-7335-a5ca-49956853129a', '\x7b226f7574636f6d65223a22636f6e7472616374696f6e56696f6c6174696f6e222c2273746f70526561736f6e223a2276696f6c6174696f6e222c2273756d6d617279223a224e6f20706f696e74206d65742074686520746f6c6572616e63653a20746865207365617263682073746f70706564206174207468652066697273742076696f6c6174696f6e2061667465722032206576616c756174696f6e732c20616e642066207374696c6c206d6f76657320746865206265737420706f696e7420627920302e332e205468652063657274696669636174652073686f777320746861742066206d6f7665642074776f20706f696e74732066757274686572206170617274202874686569722064697374616e6365206973206d756c7469706c6965642062792032292c20736f206120666978656420706f696e74206973206e6f742067756172616e746565642c2074686f756768206f6e65206d61792065786973742e20536574206f6e56696f6c6174696f6e20746f20636f6e74696e756520746f206c6f6f6b206f6e207265676172646c6573732e222c22706f696e74223a5b305d2c22696d616765223a5b302e335d2c22726573696475616c223a302e332c226576616c756174696f6e73223a322c227265757365644576616c756174696f6e73223a302c2264697374616e6365426f756e64223a6e756c6c2c22706f74656e7469616c426f756e64223a6e756c6c2c227761726e696e6773223a5b5d2c22636572746966696361746573223a7b22636f6e7472616374696f6e56696f6c6174696f6e223a7b2278223a5b305d2c2279223a5b302e335d2c226678223a5b302e335d2c226679223a5b2d302e335d2c22726174696f223a327d2c22666561736962696c69747956696f6c6174696f6e223a6e756c6c7d7d', '\x7b22737570706f7274223a5b7b22706f696e74223a5b305d2c22696d616765223a5b302e335d2c22776569676874223a317d5d2c226d65616e223a5b305d2c22676170223a302e35312c226d6f6e6f746f6e69636974795061697273223a5b5d7d');
INSERT INTO public."Results" VALUES ('01a28fb4-193d-7aed-bd33-aa92524d1ae5', '\x7b226f7574636f6d65223a22696e636f6e636c7573697665222c2273746f70526561736f6e223a226d61704572726f72222c2273756d6d617279223a224e6f20706f696e74206d65742074686520746f6c6572616e63653a2074686520736561726368207761732073746f7070656420627920616e206572726f722066726f6d20746865206d6170206f722074686520646f6d61696e5c753030323773206f7261636c652061667465722032206576616c756174696f6e732c20616e642066207374696c6c206d6f76657320746865206265737420706f696e7420627920302e3034342e204d656e64207768617420746865206572726f72206e616d657320616e642072756e20697420616761696e2c207769746820636f6e74696e756546726f6d2073657420746f2074686973206a6f622c20736f20746861742073746f726564206576616c756174696f6e7320617265207265757365642e222c22706f696e74223a5b302e34313938303334333836383739373232362c302e3134333937393534303137363239312c2d302e31373235303130383134353737393838335d2c22696d616765223a5b302e343137343134353639313534303937392c302e31303036373930313234303831383234342c2d302e31353435353838313438383432303636375d2c22726573696475616c223a302e30343336313632383837373635313034392c226576616c756174696f6e73223a322c227265757365644576616c756174696f6e73223a302c2264697374616e6365426f756e64223a302e373236393338313436323735313830352c22706f74656e7469616c426f756e64223a6e756c6c2c227761726e696e6773223a5b5d2c22636572746966696361746573223a7b22636f6e7472616374696f6e56696f6c6174696f6e223a6e756c6c2c22666561736962696c69747956696f6c6174696f6e223a6e756c6c7d7d', '\x7b22737570706f7274223a5b7b22706f696e74223a5b302e34313938303334333836383739373232362c302e3134333937393534303137363239312c2d302e31373235303130383134353737393838335d2c22696d616765223a5b302e343137343134353639313534303937392c302e31303036373930313234303831383234342c2d302e31353435353838313438383432303636375d2c22776569676874223a317d5d2c226d65616e223a5b302e34313938303334333836383739373232362c302e3134333937393534303137363239312c2d302e31373235303130383134353737393838335d2c22676170223a302e3338353238353333323834333037382c226d6f6e6f746f6e69636974795061697273223a5b5d7d');
INSERT INTO public."Results" VALUES ('01a28fb4-1a05-787e-9b25-add76d35a1ac', '\x7b226f7574636f6d65223a226669786564506f696e74222c2273746f70526561736f6e223a22636f6e766572676564222c2273756d6d617279223a22466f756e64206120666978656420706f696e7420696e2034206576616c756174696f6e733a2066206d6f766573206974206279206f6e6c7920372e32652d332c20616e6420696620746865206465636c6172656420666163746f7220686f6c64732069742069732077697468696e20302e3133206f6620746865206578616374206f6e652e222c22706f696e74223a5b302e34323935343538323136373336343636332c302e313036353430323839333736313232322c2d302e313536343339313036333334333538395d2c22696d616765223a5b302e343334353934393636393637353531342c302e31313137373935363139343135343234352c2d302e313632343639343234363530303139375d2c22726573696475616c223a302e3030373232353631343736303637393438312c226576616c756174696f6e73223a342c227265757365644576616c756174696f6e73223a302c2264697374616e6365426f756e64223a302e31323034323639313236373739393736342c22706f74656e7469616c426f756e64223a6e756c6c2c227761726e696e6773223a5b5d2c22636572746966696361746573223a7b22636f6e7472616374696f6e56696f6c6174696f6e223a6e756c6c2c22666561736962696c69747956696f6c6174696f6e223a6e756c6c7d7d', '\x7b22737570706f7274223a5b7b22706f696e74223a5b302e34323935343538323136373336343636332c302e313036353430323839333736313232322c2d302e313536343339313036333334333538395d2c22696d616765223a5b302e343334353934393636393637353531342c302e31313137373935363139343135343234352c2d302e313632343639343234363530303139375d2c22776569676874223a317d5d2c226d65616e223a5b302e34323935343538323136373336343636332c302e313036353430323839333736313232322c2d302e313536343339313036333334333538395d2c22676170223a302e30333238343036373437353539393033382c226d6f6e6f746f6e69636974795061697273223a5b5d7d');
INSERT INTO public."Results" VALUES ('01a28fb4-1a7d-770d-85d1-3c460f20cd3f', '\x7b226f7574636f6d65223a226669786564506f696e74222c2273746f70526561736f6e223a22636f6e766572676564222c2273756d6d617279223a22466f756e64206120666978656420706f696e7420696e2035206576616c756174696f6e733a2066206d6f766573206974206279206f6e6c7920352e35652d352c20616e6420696620746865206465636c6172656420666163746f7220686f6c64732069742069732077697468696e20392e31652d34206f6620746865206578616374206f6e652e222c22706f696e74223a5b302e34333337353337303039313134323139362c302e31313233343838343530373239353736372c2d302e3136343833333235343030323939375d2c22696d616765223a5b302e34333337343338363932383732363233332c302e31313233313537313137343636383332362c2d302e313634373830373033373231353538335d2c22726573696475616c223a352e343532383131373431303530353438452d30352c226576616c756174696f6e73223a352c227265757365644576616c756174696f6e73223a342c2264697374616e6365426f756e64223a302e303030393038383031393536383438323138342c22706f74656e7469616c426f756e64223a6e756c6c2c227761726e696e6773223a5b5d2c22636572746966696361746573223a7b22636f6e7472616374696f6e56696f6c6174696f6e223a6e756c6c2c22666561736962696c69747956696f6c6174696f6e223a6e756c6c7d7d', '\x7b22737570706f7274223a5b7b22706f696e74223a5b302e34333337353337303039313134323139362c302e31313233343838343530373239353736372c2d302e3136343833333235343030323939375d2c22696d616765223a5b302e34333337343338363932383732363233332c302e31313233313537313137343636383332362c2d302e313634373830373033373231353538335d2c22776569676874223a317d5d2c226d65616e223a5b302e34333337353337303039313134323139362c302e31313233343838343530373239353736372c2d302e3136343833333235343030323939375d2c22676170223a302e303030363330353035313435393134323438372c226d6f6e6f746f6e69636974795061697273223a5b5d7d');
INSERT INTO public."Results" VALUES ('01a28fb4-1dc6-7d9d-8dc6-46653d48b3dc', '\x7b226f7574636f6d65223a22696e636f6e636c7573697665222c2273746f70526561736f6e223a2263616e63656c6c6564222c2273756d6d617279223a22546865206a6f62207761732063616e63656c6c6564206265666f726520697420686164206120706f696e7420746f206b6565702e222c22706f696e74223a6e756c6c2c22696d616765223a6e756c6c2c22726573696475616c223a6e756c6c2c226576616c756174696f6e73223a302c227265757365644576616c756174696f6e73223a302c2264697374616e6365426f756e64223a6e756c6c2c22706f74656e7469616c426f756e64223a6e756c6c2c227761726e696e6773223a5b5d2c22636572746966696361746573223a7b22636f6e7472616374696f6e56696f6c6174696f6e223a6e756c6c2c22666561736962696c69747956696f6c6174696f6e223a6e756c6c7d7d', NULL);

INSERT INTO public."Secrets" VALUES ('01a28fb4-1af1-795d-813c-b4b92ca2766d', '                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                {"name":"interrupted","map":{"type":"callback","url":"http://127.0.0.1:CALLBACK/hangs","headers":{"Authorization":"Bearer fixture"}},"domain":{"type":"box","dimension":3,"lower":-1,"upper":1},"norm":{"p":4,"factor":0.94},"tolerance":1E-12,"start":[0.5,0.25,0]}');
INSERT INTO public."Secrets" VALUES ('01a28fb4-1d77-7495-8f86-2ded2312c4b5', '                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                {"name":"continued and queued","map":{"type":"callback","url":"http://127.0.0.1:CALLBACK/f","headers":{"Authorization":"Bearer fixture"}},"domain":{"type":"box","dimension":3,"lower":-1,"upper":1},"norm":{"p":4,"factor":0.94},"tolerance":1E-12,"start":[0.5,0.25,0],"continueFrom":"01a28fb4-1a7d-770d-85d1-3c460f20cd3f"}');
INSERT INTO public."Secrets" VALUES ('01a28fb4-1dba-7381-88e6-db07a65821aa', '                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                                {"name":"queued callback","map":{"type":"callback","url":"http://127.0.0.1:CALLBACK/g","headers":{"Authorization":"Bearer fixture"}},"domain":{"type":"box","dimension":3,"lower":-1,"upper":1},"norm":{"p":4,"factor":0.94},"tolerance":1E-12,"start":[0,0.5,0.5]}');

INSERT INTO public."Trace" VALUES ('01a28fb4-1050-7cf1-90f2-3fb00f0e71d1', 1, 'Start', 0.3018349479292333, '\x000000000000000000000000000000000000000000000000', '\x333333333333d33f9a9999999999b9bf9a9999999999b93f');
INSERT INTO public."Trace" VALUES ('01a28fb4-1050-7cf1-90f2-3fb00f0e71d1', 2, 'Iteration', 0.24498129140408964, '\x333333333333d33f999999999999b9bf999999999999b93f', '\x3a5b630e56fddd3f96ce34959691b83f10acf4d53330b7bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-1050-7cf1-90f2-3fb00f0e71d1', 3, 'Anderson', 0.1566029927952835, '\xf207a4034ccad83f403efc805827593fc0adadbea39e543f', '\x06e89305c6a0dd3f72d7bce2ac96be3ff451e0216da7c1bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-1050-7cf1-90f2-3fb00f0e71d1', 4, 'Anderson', 0.012221242243089105, '\x110efb34ae0edb3fad3460d5bfacba3f93e95b657005c3bf', '\x2f3373d8c3badb3f96472a0a2206bc3fef6dc59dcd47c4bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-1050-7cf1-90f2-3fb00f0e71d1', 5, 'Anderson', 0.0008894930613746728, '\x72b144da34c8db3f8f181643a2ecbc3fcc21d3f92f37c5bf', '\x4c6e75f334c0db3fc8f9d464b1c0bc3f0dfa8788ae1dc5bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-1050-7cf1-90f2-3fb00f0e71d1', 6, 'Anderson', 2.500816136856215e-06, '\x0d76be47acc2db3f3ff8ce7a68c1bc3fab80d0b07217c5bf', '\xbef038a1a6c2db3fecef902a5ec1bc3f9b1b36318717c5bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-1050-7cf1-90f2-3fb00f0e71d1', 7, 'Anderson', 5.965763370145875e-07, '\x1246b4d7a4c2db3f2079936a49c1bc3f0f5b625c7d17c5bf', '\xa2028446a6c2db3f0e98eb3051c1bc3f37b9a9a08117c5bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-1050-7cf1-90f2-3fb00f0e71d1', 8, 'Anderson', 3.726140884494182e-11, '\x2f92f9d9a5c2db3f8c61ea2a51c1bc3ff18d33b98217c5bf', '\x0845fad9a5c2db3faa65f72a51c1bc3f95fc47b98217c5bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-1050-7cf1-90f2-3fb00f0e71d1', 9, 'Anderson', 2.702123191044565e-15, '\xbdeef8d9a5c2db3fce25f12a51c1bc3ffa9148b98217c5bf', '\xa6eef8d9a5c2db3f4e25f12a51c1bc3f9f9148b98217c5bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-1899-7335-a5ca-49956853129a', 1, 'Start', 0.3, '\x0000000000000000', '\x333333333333d33f');
INSERT INTO public."Trace" VALUES ('01a28fb4-1899-7335-a5ca-49956853129a', 2, 'Iteration', 0.6, '\x333333333333d33f', '\x333333333333d3bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-193d-7aed-bd33-aa92524d1ae5', 1, 'Start', 0.18014582143326416, '\x000000000000e03f000000000000d03f0000000000000000', '\x9371fa3d0fdeda3f3cd62ceceb6dc23f7364b1f38314c6bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-193d-7aed-bd33-aa92524d1ae5', 2, 'Iteration', 0.04361628877651049, '\x9371fa3d0fdeda3f3cd62ceceb6dc23f7364b1f38314c6bf', '\x8e02d998ebb6da3f00cdaf8919c6b93f553b9e4f95c8c3bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-1a05-787e-9b25-add76d35a1ac', 1, 'Start', 0.18014582143326416, '\x000000000000e03f000000000000d03f0000000000000000', '\x9371fa3d0fdeda3f3cd62ceceb6dc23f7364b1f38314c6bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-1a05-787e-9b25-add76d35a1ac', 2, 'Iteration', 0.04361628877651049, '\x9371fa3d0fdeda3f3cd62ceceb6dc23f7364b1f38314c6bf', '\x8e02d998ebb6da3f00cdaf8919c6b93f553b9e4f95c8c3bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-1a05-787e-9b25-add76d35a1ac', 3, 'Anderson', 0.014646768323072646, '\x3fad7c375bb7da3ff60c8763b6e5b93f556d1c0322cfc3bf', '\x581497ee32a6db3f1ee042bb0c48bb3f7933872dd002c4bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-1a05-787e-9b25-add76d35a1ac', 4, 'Anderson', 0.007225614760679481, '\x52310ec2ad7ddb3f8caa93723946bb3fc1c1c2563206c4bf', '\xf66f886867d0db3ffe6ee6da959dbc3ffd62bc50cccbc4bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-1a7d-770d-85d1-3c460f20cd3f', 1, 'Start', 0.18014582143326416, '\x000000000000e03f000000000000d03f0000000000000000', '\x9371fa3d0fdeda3f3cd62ceceb6dc23f7364b1f38314c6bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-1a7d-770d-85d1-3c460f20cd3f', 2, 'Iteration', 0.04361628877651049, '\x9371fa3d0fdeda3f3cd62ceceb6dc23f7364b1f38314c6bf', '\x8e02d998ebb6da3f00cdaf8919c6b93f553b9e4f95c8c3bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-1a7d-770d-85d1-3c460f20cd3f', 3, 'Anderson', 0.014646768323072646, '\x3fad7c375bb7da3ff60c8763b6e5b93f556d1c0322cfc3bf', '\x581497ee32a6db3f1ee042bb0c48bb3f7933872dd002c4bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-1a7d-770d-85d1-3c460f20cd3f', 4, 'Anderson', 0.007225614760679481, '\x52310ec2ad7ddb3f8caa93723946bb3fc1c1c2563206c4bf', '\xf66f886867d0db3ffe6ee6da959dbc3ffd62bc50cccbc4bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-1a7d-770d-85d1-3c460f20cd3f', 5, 'Anderson', 5.452811741050548e-05, '\xd6befbe19ec2db3fdceb54d7e4c2bc3f9d399e8d4119c5bf', '\x7f795ba575c2db3f6c6ac7f4b8c0bc3f917bbfba8817c5bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-1af1-795d-813c-b4b92ca2766d', 1, 'Start', 0.18014582143326416, '\x000000000000e03f000000000000d03f0000000000000000', '\x9371fa3d0fdeda3f3cd62ceceb6dc23f7364b1f38314c6bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-1af1-795d-813c-b4b92ca2766d', 2, 'Iteration', 0.04361628877651049, '\x9371fa3d0fdeda3f3cd62ceceb6dc23f7364b1f38314c6bf', '\x8e02d998ebb6da3f00cdaf8919c6b93f553b9e4f95c8c3bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-1af1-795d-813c-b4b92ca2766d', 3, 'Anderson', 0.014646768323072646, '\x3fad7c375bb7da3ff60c8763b6e5b93f556d1c0322cfc3bf', '\x581497ee32a6db3f1ee042bb0c48bb3f7933872dd002c4bf');
INSERT INTO public."Trace" VALUES ('01a28fb4-1af1-795d-813c-b4b92ca2766d', 4, 'Anderson', 0.007225614760679481, '\x52310ec2ad7ddb3f8caa93723946bb3fc1c1c2563206c4bf', '\xf66f886867d0db3ffe6ee6da959dbc3ffd62bc50cccbc4bf');

INSERT INTO public."__EFMigrationsHistory" VALUES ('20261218201255_Initial', '10.0.15');

INSERT INTO public.qrtz_fired_triggers VALUES ('calling', 'vm654905645340656614142848', '01a28fb4-1af1-795d-813c-b4b92ca2766d', 'DEFAULT', 'vm654905645340', 639333040750125795, 639333040749934510, 5, 'EXECUTING', '01a28fb4-1af1-795d-813c-b4b92ca2766d', 'DEFAULT', false, true, NULL, NULL, NULL, NULL);

INSERT INTO public.qrtz_job_details VALUES ('calling', '01a28fb4-1af1-795d-813c-b4b92ca2766d', 'DEFAULT', NULL, 'LpService.Api.Jobs.JobQueue+Firing, LpService', false, false, false, true, NULL);
INSERT INTO public.qrtz_job_details VALUES ('calling', '01a28fb4-1d77-7495-8f86-2ded2312c4b5', 'DEFAULT', NULL, 'LpService.Api.Jobs.JobQueue+Firing, LpService', false, false, false, true, NULL);
INSERT INTO public.qrtz_job_details VALUES ('computing', '01a28fb4-1dab-7a8e-8717-2eb63d06862d', 'DEFAULT', NULL, 'LpService.Api.Jobs.JobQueue+Firing, LpService', false, false, false, true, NULL);
INSERT INTO public.qrtz_job_details VALUES ('calling', '01a28fb4-1dba-7381-88e6-db07a65821aa', 'DEFAULT', NULL, 'LpService.Api.Jobs.JobQueue+Firing, LpService', false, false, false, true, NULL);
INSERT INTO public.qrtz_job_details VALUES ('computing', '01a28fb4-1dc6-7d9d-8dc6-46653d48b3dc', 'DEFAULT', NULL, 'LpService.Api.Jobs.JobQueue+Firing, LpService', false, false, false, true, NULL);

INSERT INTO public.qrtz_locks VALUES ('computing', 'STATE_ACCESS');
INSERT INTO public.qrtz_locks VALUES ('calling', 'STATE_ACCESS');
INSERT INTO public.qrtz_locks VALUES ('computing', 'TRIGGER_ACCESS');
INSERT INTO public.qrtz_locks VALUES ('calling', 'TRIGGER_ACCESS');

INSERT INTO public.qrtz_scheduler_state VALUES ('computing', 'vm654750016126', 639333040736465668, 2000, '4.7.3');
INSERT INTO public.qrtz_scheduler_state VALUES ('calling', 'vm654905645340', 639333040738616448, 2000, '4.7.3');

INSERT INTO public.qrtz_simple_triggers VALUES ('calling', '01a28fb4-1af1-795d-813c-b4b92ca2766d', 'DEFAULT', 0, 0, 1);
INSERT INTO public.qrtz_simple_triggers VALUES ('calling', '01a28fb4-1d77-7495-8f86-2ded2312c4b5', 'DEFAULT', 0, 0, 0);
INSERT INTO public.qrtz_simple_triggers VALUES ('computing', '01a28fb4-1dab-7a8e-8717-2eb63d06862d', 'DEFAULT', 0, 0, 0);
INSERT INTO public.qrtz_simple_triggers VALUES ('calling', '01a28fb4-1dba-7381-88e6-db07a65821aa', 'DEFAULT', 0, 0, 0);
INSERT INTO public.qrtz_simple_triggers VALUES ('computing', '01a28fb4-1dc6-7d9d-8dc6-46653d48b3dc', 'DEFAULT', 0, 0, 0);

INSERT INTO public.qrtz_triggers VALUES ('calling', '01a28fb4-1af1-795d-813c-b4b92ca2766d', 'DEFAULT', '01a28fb4-1af1-795d-813c-b4b92ca2766d', 'DEFAULT', NULL, NULL, 639333040749934510, 5, 'COMPLETE', 'SIMPLE', 639333040749934510, NULL, NULL, -1, NULL, NULL, NULL, false, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.qrtz_triggers VALUES ('calling', '01a28fb4-1d77-7495-8f86-2ded2312c4b5', 'DEFAULT', '01a28fb4-1d77-7495-8f86-2ded2312c4b5', 'DEFAULT', NULL, 639333040756395910, NULL, 5, 'WAITING', 'SIMPLE', 639333040756395910, NULL, NULL, -1, NULL, NULL, NULL, false, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.qrtz_triggers VALUES ('computing', '01a28fb4-1dab-7a8e-8717-2eb63d06862d', 'DEFAULT', '01a28fb4-1dab-7a8e-8717-2eb63d06862d', 'DEFAULT', NULL, 639333040756918230, NULL, 5, 'WAITING', 'SIMPLE', 639333040756918230, NULL, NULL, -1, NULL, NULL, NULL, false, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.qrtz_triggers VALUES ('calling', '01a28fb4-1dba-7381-88e6-db07a65821aa', 'DEFAULT', '01a28fb4-1dba-7381-88e6-db07a65821aa', 'DEFAULT', NULL, 639333040757063620, NULL, 5, 'WAITING', 'SIMPLE', 639333040757063620, NULL, NULL, -1, NULL, NULL, NULL, false, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.qrtz_triggers VALUES ('computing', '01a28fb4-1dc6-7d9d-8dc6-46653d48b3dc', 'DEFAULT', '01a28fb4-1dc6-7d9d-8dc6-46653d48b3dc', 'DEFAULT', NULL, 639333040757188930, NULL, 5, 'WAITING', 'SIMPLE', 639333040757188930, NULL, NULL, -1, NULL, NULL, NULL, false, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);

ALTER TABLE ONLY public."Jobs"
    ADD CONSTRAINT "PK_Jobs" PRIMARY KEY ("Id");

ALTER TABLE ONLY public."Journal"
    ADD CONSTRAINT "PK_Journal" PRIMARY KEY ("JobId", "PointHash");

ALTER TABLE ONLY public."Probe"
    ADD CONSTRAINT "PK_Probe" PRIMARY KEY ("Id");

ALTER TABLE ONLY public."Requests"
    ADD CONSTRAINT "PK_Requests" PRIMARY KEY ("JobId");

ALTER TABLE ONLY public."Results"
    ADD CONSTRAINT "PK_Results" PRIMARY KEY ("JobId");

ALTER TABLE ONLY public."Secrets"
    ADD CONSTRAINT "PK_Secrets" PRIMARY KEY ("JobId");

ALTER TABLE ONLY public."Trace"
    ADD CONSTRAINT "PK_Trace" PRIMARY KEY ("JobId", "Number");

ALTER TABLE ONLY public."__EFMigrationsHistory"
    ADD CONSTRAINT "PK___EFMigrationsHistory" PRIMARY KEY ("MigrationId");

ALTER TABLE ONLY public.qrtz_blob_triggers
    ADD CONSTRAINT qrtz_blob_triggers_pkey PRIMARY KEY (sched_name, trigger_name, trigger_group);

ALTER TABLE ONLY public.qrtz_calendars
    ADD CONSTRAINT qrtz_calendars_pkey PRIMARY KEY (sched_name, calendar_name);

ALTER TABLE ONLY public.qrtz_cron_triggers
    ADD CONSTRAINT qrtz_cron_triggers_pkey PRIMARY KEY (sched_name, trigger_name, trigger_group);

ALTER TABLE ONLY public.qrtz_execution_history
    ADD CONSTRAINT qrtz_execution_history_pkey PRIMARY KEY (sched_name, entry_id);

ALTER TABLE ONLY public.qrtz_fired_triggers
    ADD CONSTRAINT qrtz_fired_triggers_pkey PRIMARY KEY (sched_name, entry_id);

ALTER TABLE ONLY public.qrtz_job_details
    ADD CONSTRAINT qrtz_job_details_pkey PRIMARY KEY (sched_name, job_name, job_group);

ALTER TABLE ONLY public.qrtz_job_status
    ADD CONSTRAINT qrtz_job_status_pkey PRIMARY KEY (sched_name, job_group, job_name);

ALTER TABLE ONLY public.qrtz_locks
    ADD CONSTRAINT qrtz_locks_pkey PRIMARY KEY (sched_name, lock_name);

ALTER TABLE ONLY public.qrtz_misfire_history
    ADD CONSTRAINT qrtz_misfire_history_pkey PRIMARY KEY (sched_name, entry_id);

ALTER TABLE ONLY public.qrtz_paused_job_grps
    ADD CONSTRAINT qrtz_paused_job_grps_pkey PRIMARY KEY (sched_name, job_group);

ALTER TABLE ONLY public.qrtz_paused_trigger_grps
    ADD CONSTRAINT qrtz_paused_trigger_grps_pkey PRIMARY KEY (sched_name, trigger_group);

ALTER TABLE ONLY public.qrtz_scheduler_state
    ADD CONSTRAINT qrtz_scheduler_state_pkey PRIMARY KEY (sched_name, instance_name);

ALTER TABLE ONLY public.qrtz_simple_triggers
    ADD CONSTRAINT qrtz_simple_triggers_pkey PRIMARY KEY (sched_name, trigger_name, trigger_group);

ALTER TABLE ONLY public.qrtz_simprop_triggers
    ADD CONSTRAINT qrtz_simprop_triggers_pkey PRIMARY KEY (sched_name, trigger_name, trigger_group);

ALTER TABLE ONLY public.qrtz_triggers
    ADD CONSTRAINT qrtz_triggers_pkey PRIMARY KEY (sched_name, trigger_name, trigger_group);

CREATE INDEX "IX_Jobs_EndedAt" ON public."Jobs" USING btree ("EndedAt");

CREATE INDEX "IX_Jobs_Owner_CreatedAt_Id" ON public."Jobs" USING btree ("Owner", "CreatedAt", "Id");

CREATE UNIQUE INDEX "IX_Jobs_Owner_IdempotencyKey" ON public."Jobs" USING btree ("Owner", "IdempotencyKey") WHERE ("IdempotencyKey" IS NOT NULL);

CREATE INDEX "IX_Jobs_Status_Owner_CreatedAt" ON public."Jobs" USING btree ("Status", "Owner", "CreatedAt");

CREATE INDEX idx_qrtz_eh_fire_inst ON public.qrtz_execution_history USING btree (sched_name, fire_instance_id);

CREATE INDEX idx_qrtz_eh_fired_time ON public.qrtz_execution_history USING btree (sched_name, fired_time);

CREATE INDEX idx_qrtz_eh_inst ON public.qrtz_execution_history USING btree (sched_name, instance_name);

CREATE INDEX idx_qrtz_eh_job_time ON public.qrtz_execution_history USING btree (sched_name, job_group, job_name, fired_time);

CREATE INDEX idx_qrtz_eh_trig_time ON public.qrtz_execution_history USING btree (sched_name, trigger_group, trigger_name, fired_time);

CREATE INDEX idx_qrtz_ft_inst_job_req_rcvry ON public.qrtz_fired_triggers USING btree (sched_name, instance_name, requests_recovery);

CREATE INDEX idx_qrtz_ft_j_g ON public.qrtz_fired_triggers USING btree (sched_name, job_name, job_group);

CREATE INDEX idx_qrtz_ft_t_g ON public.qrtz_fired_triggers USING btree (sched_name, trigger_name, trigger_group);

CREATE INDEX idx_qrtz_j_g_n ON public.qrtz_job_details USING btree (sched_name, job_group, job_name);

CREATE INDEX idx_qrtz_mh_inst ON public.qrtz_misfire_history USING btree (sched_name, instance_name);

CREATE INDEX idx_qrtz_mh_misfire_time ON public.qrtz_misfire_history USING btree (sched_name, misfire_time);

CREATE INDEX idx_qrtz_t_c ON public.qrtz_triggers USING btree (sched_name, calendar_name);

CREATE INDEX idx_qrtz_t_g_n ON public.qrtz_triggers USING btree (sched_name, trigger_group, trigger_name);

CREATE INDEX idx_qrtz_t_j ON public.qrtz_triggers USING btree (sched_name, job_name, job_group);

CREATE INDEX idx_qrtz_t_nft_st ON public.qrtz_triggers USING btree (sched_name, trigger_state, next_fire_time, priority DESC, misfire_instr);

ALTER TABLE ONLY public."Journal"
    ADD CONSTRAINT "FK_Journal_Jobs_JobId" FOREIGN KEY ("JobId") REFERENCES public."Jobs"("Id") ON DELETE CASCADE;

ALTER TABLE ONLY public."Requests"
    ADD CONSTRAINT "FK_Requests_Jobs_JobId" FOREIGN KEY ("JobId") REFERENCES public."Jobs"("Id") ON DELETE CASCADE;

ALTER TABLE ONLY public."Results"
    ADD CONSTRAINT "FK_Results_Jobs_JobId" FOREIGN KEY ("JobId") REFERENCES public."Jobs"("Id") ON DELETE CASCADE;

ALTER TABLE ONLY public."Secrets"
    ADD CONSTRAINT "FK_Secrets_Jobs_JobId" FOREIGN KEY ("JobId") REFERENCES public."Jobs"("Id") ON DELETE CASCADE;

ALTER TABLE ONLY public."Trace"
    ADD CONSTRAINT "FK_Trace_Jobs_JobId" FOREIGN KEY ("JobId") REFERENCES public."Jobs"("Id") ON DELETE CASCADE;

ALTER TABLE ONLY public.qrtz_blob_triggers
    ADD CONSTRAINT qrtz_blob_triggers_sched_name_trigger_name_trigger_group_fkey FOREIGN KEY (sched_name, trigger_name, trigger_group) REFERENCES public.qrtz_triggers(sched_name, trigger_name, trigger_group) ON DELETE CASCADE;

ALTER TABLE ONLY public.qrtz_cron_triggers
    ADD CONSTRAINT qrtz_cron_triggers_sched_name_trigger_name_trigger_group_fkey FOREIGN KEY (sched_name, trigger_name, trigger_group) REFERENCES public.qrtz_triggers(sched_name, trigger_name, trigger_group) ON DELETE CASCADE;

ALTER TABLE ONLY public.qrtz_simple_triggers
    ADD CONSTRAINT qrtz_simple_triggers_sched_name_trigger_name_trigger_group_fkey FOREIGN KEY (sched_name, trigger_name, trigger_group) REFERENCES public.qrtz_triggers(sched_name, trigger_name, trigger_group) ON DELETE CASCADE;

ALTER TABLE ONLY public.qrtz_simprop_triggers
    ADD CONSTRAINT qrtz_simprop_triggers_sched_name_trigger_name_trigger_grou_fkey FOREIGN KEY (sched_name, trigger_name, trigger_group) REFERENCES public.qrtz_triggers(sched_name, trigger_name, trigger_group) ON DELETE CASCADE;

ALTER TABLE ONLY public.qrtz_triggers
    ADD CONSTRAINT qrtz_triggers_sched_name_job_name_job_group_fkey FOREIGN KEY (sched_name, job_name, job_group) REFERENCES public.qrtz_job_details(sched_name, job_name, job_group);
