SELECT pg_catalog.set_config('search_path', '', false);
CREATE TABLE public.chunks (
    source bigint NOT NULL,
    start bigint NOT NULL,
    length integer NOT NULL
);
CREATE TABLE public.entries (
    id bigint NOT NULL,
    key bytea NOT NULL,
    tree bytea NOT NULL,
    certificate bytea NOT NULL
);
CREATE SEQUENCE public.entries_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.entries_id_seq OWNED BY public.entries.id;
CREATE TABLE public.graphindex_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.loose_keys (
    entry bigint NOT NULL,
    words text NOT NULL,
    key bytea NOT NULL
);
CREATE TABLE public.loosenings (
    words text NOT NULL,
    derived_up_to bigint NOT NULL
);
CREATE TABLE public.record_tags (
    record bigint NOT NULL,
    tag text NOT NULL
);
CREATE TABLE public.records (
    id bigint NOT NULL,
    entry bigint NOT NULL,
    line bigint,
    name text NOT NULL,
    properties text,
    labeling bytea NOT NULL,
    text bytea NOT NULL
);
CREATE TABLE public.registered_layouts (
    id bigint NOT NULL,
    layout text NOT NULL
);
CREATE TABLE public.registrations (
    "position" bigint NOT NULL,
    id text NOT NULL,
    tag text NOT NULL,
    "time" text NOT NULL,
    replaced_by text,
    key bytea NOT NULL,
    loose_key bytea NOT NULL,
    certificate bytea NOT NULL,
    readers bigint NOT NULL,
    layout bigint,
    text bytea NOT NULL
);
CREATE TABLE public.rejects (
    id bigint NOT NULL,
    line bigint,
    name text NOT NULL,
    properties text,
    reason text NOT NULL,
    retryable boolean NOT NULL,
    text bytea NOT NULL
);
CREATE TABLE public.settings (
    name text NOT NULL,
    value text NOT NULL
);
CREATE TABLE public.sources (
    id bigint NOT NULL,
    name text NOT NULL,
    content bytea NOT NULL,
    place bytea NOT NULL,
    layout text
);
CREATE SEQUENCE public.sources_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.sources_id_seq OWNED BY public.sources.id;
ALTER TABLE ONLY public.entries ALTER COLUMN id SET DEFAULT nextval('public.entries_id_seq'::regclass);
ALTER TABLE ONLY public.sources ALTER COLUMN id SET DEFAULT nextval('public.sources_id_seq'::regclass);
INSERT INTO public.chunks VALUES (1, 0, 4);
INSERT INTO public.chunks VALUES (2, 0, 1);
INSERT INTO public.chunks VALUES (3, 0, 1);
INSERT INTO public.chunks VALUES (4, 0, 1);
INSERT INTO public.chunks VALUES (5, 0, 1);
INSERT INTO public.chunks VALUES (6, 0, 1);
INSERT INTO public.chunks VALUES (7, 0, 1);
INSERT INTO public.chunks VALUES (8, 0, 5);
INSERT INTO public.chunks VALUES (9, 0, 1);
INSERT INTO public.chunks VALUES (10, 0, 1);
INSERT INTO public.chunks VALUES (11, 0, 1);
INSERT INTO public.chunks VALUES (12, 0, 1);
INSERT INTO public.chunks VALUES (13, 0, 1);
INSERT INTO public.chunks VALUES (14, 0, 1);
INSERT INTO public.chunks VALUES (15, 0, 1);
INSERT INTO public.chunks VALUES (16, 0, 1);
INSERT INTO public.chunks VALUES (17, 0, 1);
INSERT INTO public.chunks VALUES (18, 0, 1);
INSERT INTO public.chunks VALUES (19, 0, 1);
INSERT INTO public.chunks VALUES (20, 0, 1);
INSERT INTO public.chunks VALUES (21, 0, 1);
INSERT INTO public.chunks VALUES (22, 0, 1);
INSERT INTO public.chunks VALUES (23, 0, 2);
INSERT INTO public.chunks VALUES (24, 0, 1);
INSERT INTO public.chunks VALUES (25, 0, 1);
INSERT INTO public.chunks VALUES (26, 0, 1);
INSERT INTO public.chunks VALUES (27, 0, 1);
INSERT INTO public.chunks VALUES (28, 0, 1);
INSERT INTO public.chunks VALUES (29, 0, 1);
INSERT INTO public.chunks VALUES (30, 0, 4);
INSERT INTO public.chunks VALUES (31, 0, 2);
INSERT INTO public.chunks VALUES (32, 0, 2);
INSERT INTO public.chunks VALUES (33, 0, 4);
INSERT INTO public.chunks VALUES (34, 0, 1);
INSERT INTO public.chunks VALUES (35, 0, 1);
INSERT INTO public.chunks VALUES (35, 1, 1);
INSERT INTO public.chunks VALUES (36, 0, 4);
INSERT INTO public.chunks VALUES (35, 2, 1);
INSERT INTO public.chunks VALUES (37, 0, 1);
INSERT INTO public.chunks VALUES (38, 0, 1);
INSERT INTO public.chunks VALUES (39, 0, 5);
INSERT INTO public.chunks VALUES (39, 5, 1);
INSERT INTO public.chunks VALUES (39, 6, 1);
INSERT INTO public.chunks VALUES (40, 0, 1);
INSERT INTO public.entries VALUES (1, '\x077867745fdf976585e89222c0fac3896db84776e94683e331328c67a227dbb5', '\x03060c00', '\x080300063201010c0204012302010100');
INSERT INTO public.entries VALUES (2, '\x088e893e3e1314a392090c99e6df572f32c0e2ab0cc53280cc0fc28bc37c8ef2', '\x05061400', '\x180502062002010630000108000201081000014e000101030400');
INSERT INTO public.entries VALUES (3, '\x0a1ecdf5be2a49099ec00a5b88da91b61e837e8c9a99649468261a39ce5bd12a', '\x05070500050000000000050101010101050101010100050000010203010a01020401020304040201040304000102030401000302', '\x0005050102040501');
INSERT INTO public.entries VALUES (4, '\x14ba0e51bcf104e185c473fc41bd35f3f0ab6b5e12e5a0133c312e6e52167fe7', '\x07061c00', '\x080705060001061001063001072001080001081001111001010303030500');
INSERT INTO public.entries VALUES (5, '\x1bb25d34d6714f1e5e19c932541a531876055942d93da5cf5b27ca549032f3d4', '\x02060900', '\x040201010003690102');
INSERT INTO public.entries VALUES (6, '\x22bf352977796d4db505b06908d13325bd1952e3c27c00351a316e99846bdf4b', '\x0306090400', '\x050302060001000473027070');
INSERT INTO public.entries VALUES (7, '\x271807b356092b54fe9a5c8a84e9700532dbdb77061994f1e97644775f9157e0', '\x0506040a080000', '\x0205020101000101010001010104090d7303726f777306636f6c756d6e');
INSERT INTO public.entries VALUES (8, '\x288afc3b951fec77f8640b12b9c7622ecc036de546fd88a71f1a2392ecee17e3', '\x04061000', '\x08040306000106200106300108100101020300');
INSERT INTO public.entries VALUES (9, '\x2c00f2e1d6c1acf5a21dbaee3b718281f4b43aba4a34051a145828914421f416', '\x070609060900060d0000', '\x000704080b0601');
INSERT INTO public.entries VALUES (10, '\x3b019518186f7d342362ed4eb7561150dc6ec447b879f5dfba548eedb3ecdc57', '\x02060900', '\x00020101');
INSERT INTO public.entries VALUES (11, '\x40802f5ae257466b6100a4eacd9de8ef90d7a22a9a62f1b94be501016af779a4', '\x0306090400', '\x0003020301');
INSERT INTO public.entries VALUES (12, '\x414d75ebbe14456899013e998c3aae646c2dcc2bfaf6dd370aebaadabeed2711', '\x04061000', '\x08040306000106300108000108100101020300');
INSERT INTO public.entries VALUES (13, '\x44123e7d227d8e18a3f44565801ea0084b0963fc0981aabeb6c218d42185fd45', '\x04060d0400', '\x08040309000311000106010100');
INSERT INTO public.entries VALUES (14, '\x5c62418b89921fc471914539a77f1f25960a4b9aef39533f8af60e6eadffe503', '\x02060800', '\x01020102');
INSERT INTO public.entries VALUES (15, '\x5f4a647ceea5af38801218526b2bbd95b7bacab179dc75bea585aef87c8419dd', '\x06061800', '\x08060506000106100106300107200108000108100101030303050100000402030506');
INSERT INTO public.entries VALUES (16, '\x61025199b5de9c5f95f0df709edd84cc5d6d17a89a2defdf2a59122eeaf93eeb', '\x02060800', '\x05020102000a66083fe0000000000000');
INSERT INTO public.entries VALUES (17, '\x65954ba56699e9c0fcf3bdb8b43e3f0c92f6388efcc7b2eb1fd67d8dea16b6b7', '\x04060806090000', '\x00040401030301');
INSERT INTO public.entries VALUES (18, '\x735c556ed3eb9873aaac1c52a5fb1ecc618a5fe8343c1fe28c8bb1472f038263', '\x05061400', '\x080504000402020620020800010305030200');
INSERT INTO public.entries VALUES (19, '\x7a2526248633873b10dacf2003fd96d9adf701fe93d41e4146d04b1a4927211e', '\x04060a090000', '\x00040403010201');
INSERT INTO public.entries VALUES (20, '\x7b6994b43b24a7740288f2049ee4e8896aa79e9641c116286ba428626a1b7050', '\x03060c00', '\x02030200020101010306690100690105');
INSERT INTO public.entries VALUES (21, '\x92ccd0caf15859d4c5100e3c46bb3da209e26441451a5c83d25b1849daae449f', '\x04061000', '\x18040206200201063000010800020108100001030400');
INSERT INTO public.entries VALUES (22, '\x9491037aab09954d71cf7b63d86548a321477f8fff8bf66686c7548b059c7fce', '\x03060d00', '\x000303010201');
INSERT INTO public.entries VALUES (23, '\x9b45f1202197ecfebdb4a7ede90338c347ddd9a6055e32f12543b2357abf5eea', '\x02060800', '\x0602010001010101000669010169010203690103');
INSERT INTO public.entries VALUES (24, '\x9b62351333ba3f3735561774c5f5662735a6f7e0a8b8c60b1328f700e8c086e8', '\x05061400', '\x0805040600010630010800020b00010102030700');
INSERT INTO public.entries VALUES (25, '\x9d060376d5fb9a3487ce1d88cc9b68777a0067d50a8f34e862dd817e324a5ca5', '\x04061000', '\x18040206200001063002010800000108100201030400');
INSERT INTO public.entries VALUES (26, '\xab2cf6ab54b4f5fb59c983e7185a1acf23b69c8785478b2084a80bec0a91fbb9', '\x04060d0400', '\x000403060101');
INSERT INTO public.entries VALUES (27, '\xaeb48c4c73a880654a723635fe0e1d48e5293fff71b3b9cff10dd76437245168', '\x0607060006000000000000060101010101010601010200010006000001030203010c0102040102040504020105040600010203040506010004050203', '\x08060606100601020802040100');
INSERT INTO public.entries VALUES (28, '\xb1a447922df05d58018978d23503c150e0fd6adb85564b8d45e44b77331f74a3', '\x0a070a000a000000000000000000000a010101010101010101010f0101010101010001000001000100000f0000000101020403050603040205080178010406020306070809060302080906070802030405060708090803020504070609080901020304050607080909020301060907050408080001020304050809080100040502030908', '\x000a0f010203050507020602010501070303');
INSERT INTO public.entries VALUES (29, '\xb80a6f4eaf4cb663b577597cc8b49730e4697e433e1c989a1bdac70edc16141a', '\x03060c00', '\x0803020630010c0001230001010300');
INSERT INTO public.entries VALUES (30, '\xbe706f861a4b2d206a9d8178bae6423c5abe1638c3e8b132bedec25af11c9616', '\x0606080a080000', '\x18060306200201080002010630000108100001063000010810000101070b00');
INSERT INTO public.entries VALUES (31, '\xcbfbfb3b0870f57c0b943694c33673fc5dae65e6023fe32db7cddaecb97d12e8', '\x0307030009000000010101020202090101010000000000000903010101000100010009000201000402050103010301010900010203040506070809010200050304080607', '\x010303010401');
INSERT INTO public.entries VALUES (32, '\xcdfd4c0fd678263b63d2f515f605028a758c0a6ee496aa28e30ccbc7ad07e0d6', '\x06061800', '\x08060506000106100106300107200108000108100101030303050100000402030605');
INSERT INTO public.entries VALUES (33, '\xce8f64b2bbf7a306f52fe66257a31526fa7b7aa0f517b08a27756e5f79b9e9d1', '\x460746004600000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000460101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010146010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101004600000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f202122232425262728292a2b2c2d2e2f303132333435363738393a3b3c3d3e3f4041424344018c010102440102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f202122232425262728292a2b2c2d2e2f303132333435363738393a3b3c3d3e3f40414243444402010403060508070a090c0b0e0d100f12111413161518171a191c1b1e1d201f22212423262528272a292c2b2e2d302f32313433363538373a393c3b3e3d403f4241444346000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f202122232425262728292a2b2c2d2e2f303132333435363738393a3b3c3d3e3f40414243444546010003020504070609080b0a0d0c0f0e111013121514171619181b1a1d1c1f1e212023222524272629282b2a2d2c2f2e313033323534373639383b3a3d3c3f3e414043424544', '\x00464601020405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f202122232425262728292a2b2c2d2e2f303132333435363738393a3b3c3d3e3f4041424344454601');
INSERT INTO public.entries VALUES (34, '\xcf73697caf261a46a4ce405b3e833d54ac848b93558bf5855e57e581a9092cbb', '\x03060406090000', '\x00030104');
INSERT INTO public.entries VALUES (35, '\xdbac33b06c52732a5d39da6e576dd250ef73fe6dff54a5c9772738929b18185e', '\x040604090400', '\x08040306000106300208000101020300');
INSERT INTO public.entries VALUES (36, '\xe9ccc704e1c265713299ddeafa529c3234770b93db6f0a489272e2db117b2f4f', '\x03060c00', '\x080302062001063001101001010200');
INSERT INTO public.entries VALUES (37, '\xedea7e7b4edaa3d908eea740238868d1305593859489cf4d7dde7dc9512602fd', '\x0506040a080000', '\x08050408000100040201062001000402010620010301060300');
INSERT INTO public.entries VALUES (38, '\xee5eea988841bb197c5d77798ce7dae77efc04806a065d6af05d2464bcd9eb8f', '\x03060c00', '\x080302062001063001081001010200');
INSERT INTO public.entries VALUES (39, '\xf6fc89a028500f44e2301a700f1be65e371556051a332b49cc0a160273e6e3c4', '\x0506040a080000', '\x0105040a010903');
INSERT INTO public.entries VALUES (40, '\xd36e80be1ab011862bc04cae4b799ffc8196a4e0fdfc787fd1da8a35dcb6afcd', '\x02060800', '\x070203000101010201000201000c300066083ff8000000000000083000620179730178');
INSERT INTO public.entries VALUES (41, '\x969c4c97d17077887999bf6211b70e22e9031dc7921939199766c1ca6b492f90', '\x040704000e00000101020203030404050506060e01010101000000000000000000001202010101010101010101010000000100000012010001000001020303020406080a0507090b010201010e000102030405060708090a0b0c0d0e010003020504070609080b0a0d0c', '\x080403061002090002010302010100030402060502');
INSERT INTO public.entries VALUES (42, '\x30976a44df65cbb731a617cde1d9e90253ebd3984e6f4fa54d72d32a943bef38', '\x050604070400000e00000101020203030404050506060e01010101000000000000000000001202010101010101010101010000000100000012010001000001020303020406080a0507090b010201010e000102030405060708090a0b0c0d0e010003020504070609080b0a0d0c', '\x08050406000106100209000201020503010200040502070602');
INSERT INTO public.entries VALUES (43, '\xc1bfde635e7085ca00ae0982e000c31ce42464b42c77733d5a44a1baab31f648', '\x0104', '\x08010007300100');
INSERT INTO public.entries VALUES (45, '\x9c29ba0249d8d63f00051d8ecc0437dac99fc3a15d7551fb95f3f80e03e4eea0', '\x04061000', '\x180404062002010630000108000201081000010102040100');
INSERT INTO public.entries VALUES (46, '\x45b0df8d31a59aa27d1d580f341ebb8465b8e6ea3bb793cc3e553ebbbc6453e8', '\x06061800', '\x08060506000106100106300107200108000108100101030303050100020402030506');
INSERT INTO public.entries VALUES (47, '\xd251466af4d93d1c366ae8888f5ad19d32c073c0985f292e5f006349707047c6', '\x04061000', '\x080402062001063001072001111001010200');
INSERT INTO public.graphindex_version VALUES ('0002');
INSERT INTO public.loose_keys VALUES (1, 'inchikey', '\x147ac490c25aaaea36d98813deea781d7dbc8a2462e2e13533b967939564b50d');
INSERT INTO public.loose_keys VALUES (4, 'inchikey', '\x72d3df2e11bac87713b17ff6993311a3ea0fc0f07faf88bd0a07a26054af74b6');
INSERT INTO public.loose_keys VALUES (8, 'inchikey', '\x7992a4eedcfce853b1df1d5a93cd6d099bed71f01c315a329bbf885d09ceb655');
INSERT INTO public.loose_keys VALUES (12, 'inchikey', '\x4184fd98a1429c5b59fbbec84d1a1f865d11e1e82323e15dc306c08aaf4be6a5');
INSERT INTO public.loose_keys VALUES (13, 'inchikey', '\xda74022e663bbd01a9b8bae9b59e39e95e9744f9e3674530a56ea2bed3f11627');
INSERT INTO public.loose_keys VALUES (15, 'inchikey', '\x912bb79c4f4ef38496729e6acbae1cb18f6bcedc7fbecf9fb21216c15b4974f3');
INSERT INTO public.loose_keys VALUES (24, 'inchikey', '\xfab85dde8648236c1a568c11e7eacdba89c781d6f721ef758919ce1b4919544a');
INSERT INTO public.loose_keys VALUES (27, 'inchikey', '\x0df2cfb46c4cf10b3e64161eeef6beafd633bfae016d62f14e3b33bf1873da80');
INSERT INTO public.loose_keys VALUES (29, 'inchikey', '\xafa9b6e25ae49dc001172f54fda288af293ab58ea4b1f3f143ec28282ace09fe');
INSERT INTO public.loose_keys VALUES (32, 'inchikey', '\xf8364fbc04ef1e42e4b78a3ba35879123a5be856cb20c1943a742e76350299a1');
INSERT INTO public.loose_keys VALUES (35, 'inchikey', '\x42342481e70fac15de849a83d79951f8e4a1d46034e9f682e122665d5a7b148a');
INSERT INTO public.loose_keys VALUES (36, 'inchikey', '\x4fb3f545fa4c51c415983d096a3b62ef0f2c91fae84650e11869b1db54e44d51');
INSERT INTO public.loose_keys VALUES (38, 'inchikey', '\x103d5f67e5f55225dd212c19811c8fca0c45916ff58e77304dfb9ee47631fcca');
INSERT INTO public.loose_keys VALUES (41, 'inchikey', '\x6385f6fd562ceb581cb8a262e0a8053c33ac2bc414403a199c75d87662494b4f');
INSERT INTO public.loose_keys VALUES (42, 'inchikey', '\x5f5a8594854d2328777da56af80ce6d9b136d955707f7d8956b4c0e64c1ce05c');
INSERT INTO public.loose_keys VALUES (43, 'inchikey', '\xb4e984754d4b47b67f3cbb99ee01eaf075d68b75c89b81491bbe4f45d1d51b99');
INSERT INTO public.loose_keys VALUES (46, 'inchikey', '\xf8364fbc04ef1e42e4b78a3ba35879123a5be856cb20c1943a742e76350299a1');
INSERT INTO public.loose_keys VALUES (1, 'stereo', '\x077867745fdf976585e89222c0fac3896db84776e94683e331328c67a227dbb5');
INSERT INTO public.loose_keys VALUES (2, 'stereo', '\x088e893e3e1314a392090c99e6df572f32c0e2ab0cc53280cc0fc28bc37c8ef2');
INSERT INTO public.loose_keys VALUES (3, 'stereo', '\x0a1ecdf5be2a49099ec00a5b88da91b61e837e8c9a99649468261a39ce5bd12a');
INSERT INTO public.loose_keys VALUES (4, 'stereo', '\x14ba0e51bcf104e185c473fc41bd35f3f0ab6b5e12e5a0133c312e6e52167fe7');
INSERT INTO public.loose_keys VALUES (5, 'stereo', '\x1bb25d34d6714f1e5e19c932541a531876055942d93da5cf5b27ca549032f3d4');
INSERT INTO public.loose_keys VALUES (6, 'stereo', '\x22bf352977796d4db505b06908d13325bd1952e3c27c00351a316e99846bdf4b');
INSERT INTO public.loose_keys VALUES (7, 'stereo', '\x271807b356092b54fe9a5c8a84e9700532dbdb77061994f1e97644775f9157e0');
INSERT INTO public.loose_keys VALUES (8, 'stereo', '\x288afc3b951fec77f8640b12b9c7622ecc036de546fd88a71f1a2392ecee17e3');
INSERT INTO public.loose_keys VALUES (9, 'stereo', '\x2c00f2e1d6c1acf5a21dbaee3b718281f4b43aba4a34051a145828914421f416');
INSERT INTO public.loose_keys VALUES (10, 'stereo', '\x3b019518186f7d342362ed4eb7561150dc6ec447b879f5dfba548eedb3ecdc57');
INSERT INTO public.loose_keys VALUES (11, 'stereo', '\x40802f5ae257466b6100a4eacd9de8ef90d7a22a9a62f1b94be501016af779a4');
INSERT INTO public.loose_keys VALUES (12, 'stereo', '\x414d75ebbe14456899013e998c3aae646c2dcc2bfaf6dd370aebaadabeed2711');
INSERT INTO public.loose_keys VALUES (13, 'stereo', '\x44123e7d227d8e18a3f44565801ea0084b0963fc0981aabeb6c218d42185fd45');
INSERT INTO public.loose_keys VALUES (14, 'stereo', '\x5c62418b89921fc471914539a77f1f25960a4b9aef39533f8af60e6eadffe503');
INSERT INTO public.loose_keys VALUES (15, 'stereo', '\x7b823adedc58060008e10d97a4d2359d66ebec1efa73cdaaf459ad2a49bafb9f');
INSERT INTO public.loose_keys VALUES (16, 'stereo', '\x61025199b5de9c5f95f0df709edd84cc5d6d17a89a2defdf2a59122eeaf93eeb');
INSERT INTO public.loose_keys VALUES (17, 'stereo', '\x65954ba56699e9c0fcf3bdb8b43e3f0c92f6388efcc7b2eb1fd67d8dea16b6b7');
INSERT INTO public.loose_keys VALUES (18, 'stereo', '\x735c556ed3eb9873aaac1c52a5fb1ecc618a5fe8343c1fe28c8bb1472f038263');
INSERT INTO public.loose_keys VALUES (19, 'stereo', '\x7a2526248633873b10dacf2003fd96d9adf701fe93d41e4146d04b1a4927211e');
INSERT INTO public.loose_keys VALUES (20, 'stereo', '\x7b6994b43b24a7740288f2049ee4e8896aa79e9641c116286ba428626a1b7050');
INSERT INTO public.loose_keys VALUES (21, 'stereo', '\x92ccd0caf15859d4c5100e3c46bb3da209e26441451a5c83d25b1849daae449f');
INSERT INTO public.loose_keys VALUES (22, 'stereo', '\x9491037aab09954d71cf7b63d86548a321477f8fff8bf66686c7548b059c7fce');
INSERT INTO public.loose_keys VALUES (23, 'stereo', '\x9b45f1202197ecfebdb4a7ede90338c347ddd9a6055e32f12543b2357abf5eea');
INSERT INTO public.loose_keys VALUES (24, 'stereo', '\x9b62351333ba3f3735561774c5f5662735a6f7e0a8b8c60b1328f700e8c086e8');
INSERT INTO public.loose_keys VALUES (25, 'stereo', '\x9d060376d5fb9a3487ce1d88cc9b68777a0067d50a8f34e862dd817e324a5ca5');
INSERT INTO public.loose_keys VALUES (26, 'stereo', '\xab2cf6ab54b4f5fb59c983e7185a1acf23b69c8785478b2084a80bec0a91fbb9');
INSERT INTO public.loose_keys VALUES (27, 'stereo', '\xaeb48c4c73a880654a723635fe0e1d48e5293fff71b3b9cff10dd76437245168');
INSERT INTO public.loose_keys VALUES (28, 'stereo', '\xb1a447922df05d58018978d23503c150e0fd6adb85564b8d45e44b77331f74a3');
INSERT INTO public.loose_keys VALUES (29, 'stereo', '\xb80a6f4eaf4cb663b577597cc8b49730e4697e433e1c989a1bdac70edc16141a');
INSERT INTO public.loose_keys VALUES (30, 'stereo', '\xbe706f861a4b2d206a9d8178bae6423c5abe1638c3e8b132bedec25af11c9616');
INSERT INTO public.loose_keys VALUES (31, 'stereo', '\xcbfbfb3b0870f57c0b943694c33673fc5dae65e6023fe32db7cddaecb97d12e8');
INSERT INTO public.loose_keys VALUES (32, 'stereo', '\x7b823adedc58060008e10d97a4d2359d66ebec1efa73cdaaf459ad2a49bafb9f');
INSERT INTO public.loose_keys VALUES (33, 'stereo', '\xce8f64b2bbf7a306f52fe66257a31526fa7b7aa0f517b08a27756e5f79b9e9d1');
INSERT INTO public.loose_keys VALUES (34, 'stereo', '\xcf73697caf261a46a4ce405b3e833d54ac848b93558bf5855e57e581a9092cbb');
INSERT INTO public.loose_keys VALUES (35, 'stereo', '\xdbac33b06c52732a5d39da6e576dd250ef73fe6dff54a5c9772738929b18185e');
INSERT INTO public.loose_keys VALUES (36, 'stereo', '\xe9ccc704e1c265713299ddeafa529c3234770b93db6f0a489272e2db117b2f4f');
INSERT INTO public.loose_keys VALUES (37, 'stereo', '\xedea7e7b4edaa3d908eea740238868d1305593859489cf4d7dde7dc9512602fd');
INSERT INTO public.loose_keys VALUES (38, 'stereo', '\xee5eea988841bb197c5d77798ce7dae77efc04806a065d6af05d2464bcd9eb8f');
INSERT INTO public.loose_keys VALUES (39, 'stereo', '\xf6fc89a028500f44e2301a700f1be65e371556051a332b49cc0a160273e6e3c4');
INSERT INTO public.loose_keys VALUES (40, 'stereo', '\xd36e80be1ab011862bc04cae4b799ffc8196a4e0fdfc787fd1da8a35dcb6afcd');
INSERT INTO public.loose_keys VALUES (41, 'stereo', '\x54575caf2df695f91f1050b765abf42bff78bf5592f7351df47a5af7ff2b3813');
INSERT INTO public.loose_keys VALUES (42, 'stereo', '\x20d535d30e144aa1e27f097348ed243153b07b367bdc52cd9f10019e64554ddb');
INSERT INTO public.loose_keys VALUES (43, 'stereo', '\xc1bfde635e7085ca00ae0982e000c31ce42464b42c77733d5a44a1baab31f648');
INSERT INTO public.loose_keys VALUES (45, 'stereo', '\x9c29ba0249d8d63f00051d8ecc0437dac99fc3a15d7551fb95f3f80e03e4eea0');
INSERT INTO public.loose_keys VALUES (46, 'stereo', '\x7b823adedc58060008e10d97a4d2359d66ebec1efa73cdaaf459ad2a49bafb9f');
INSERT INTO public.loose_keys VALUES (47, 'stereo', '\xd251466af4d93d1c366ae8888f5ad19d32c073c0985f292e5f006349707047c6');
INSERT INTO public.loose_keys VALUES (1, 'stereo,tautomers,salts', '\x1dd6a383533b6b5a6255cac77888be8ba8d0ba70c3715967348a1c44ea10e607');
INSERT INTO public.loose_keys VALUES (2, 'stereo,tautomers,salts', '\x5c381ec42cfbcfd1f3a1368255bb99b61d6c456fde418a9aeda5dc95750ad29d');
INSERT INTO public.loose_keys VALUES (3, 'stereo,tautomers,salts', '\x0a1ecdf5be2a49099ec00a5b88da91b61e837e8c9a99649468261a39ce5bd12a');
INSERT INTO public.loose_keys VALUES (4, 'stereo,tautomers,salts', '\x6e434f3da4a72927f54e4394604a16bc76da46b888935416b1e9066740d79afc');
INSERT INTO public.loose_keys VALUES (5, 'stereo,tautomers,salts', '\x1bb25d34d6714f1e5e19c932541a531876055942d93da5cf5b27ca549032f3d4');
INSERT INTO public.loose_keys VALUES (6, 'stereo,tautomers,salts', '\x22bf352977796d4db505b06908d13325bd1952e3c27c00351a316e99846bdf4b');
INSERT INTO public.loose_keys VALUES (7, 'stereo,tautomers,salts', '\x271807b356092b54fe9a5c8a84e9700532dbdb77061994f1e97644775f9157e0');
INSERT INTO public.loose_keys VALUES (8, 'stereo,tautomers,salts', '\x9a611d9112c02d7b9d3ed7f978bc6d993dbe695d7e043808033847ad283a9f9d');
INSERT INTO public.loose_keys VALUES (9, 'stereo,tautomers,salts', '\x2c00f2e1d6c1acf5a21dbaee3b718281f4b43aba4a34051a145828914421f416');
INSERT INTO public.loose_keys VALUES (10, 'stereo,tautomers,salts', '\x3b019518186f7d342362ed4eb7561150dc6ec447b879f5dfba548eedb3ecdc57');
INSERT INTO public.loose_keys VALUES (11, 'stereo,tautomers,salts', '\x40802f5ae257466b6100a4eacd9de8ef90d7a22a9a62f1b94be501016af779a4');
INSERT INTO public.loose_keys VALUES (12, 'stereo,tautomers,salts', '\xdaf0c813f18bcf02b23baae26ef789db967e732e3e36a49ad57c9c2925cbedcc');
INSERT INTO public.loose_keys VALUES (13, 'stereo,tautomers,salts', '\x44123e7d227d8e18a3f44565801ea0084b0963fc0981aabeb6c218d42185fd45');
INSERT INTO public.loose_keys VALUES (14, 'stereo,tautomers,salts', '\x5c62418b89921fc471914539a77f1f25960a4b9aef39533f8af60e6eadffe503');
INSERT INTO public.loose_keys VALUES (15, 'stereo,tautomers,salts', '\x6e434f3da4a72927f54e4394604a16bc76da46b888935416b1e9066740d79afc');
INSERT INTO public.loose_keys VALUES (16, 'stereo,tautomers,salts', '\x61025199b5de9c5f95f0df709edd84cc5d6d17a89a2defdf2a59122eeaf93eeb');
INSERT INTO public.loose_keys VALUES (17, 'stereo,tautomers,salts', '\x65954ba56699e9c0fcf3bdb8b43e3f0c92f6388efcc7b2eb1fd67d8dea16b6b7');
INSERT INTO public.loose_keys VALUES (18, 'stereo,tautomers,salts', '\x735c556ed3eb9873aaac1c52a5fb1ecc618a5fe8343c1fe28c8bb1472f038263');
INSERT INTO public.loose_keys VALUES (19, 'stereo,tautomers,salts', '\x7a2526248633873b10dacf2003fd96d9adf701fe93d41e4146d04b1a4927211e');
INSERT INTO public.loose_keys VALUES (20, 'stereo,tautomers,salts', '\x7b6994b43b24a7740288f2049ee4e8896aa79e9641c116286ba428626a1b7050');
INSERT INTO public.loose_keys VALUES (21, 'stereo,tautomers,salts', '\xbf99655966a5cffcf46362bfb8397b3da98c93c6dbbc40645c62b09917c54961');
INSERT INTO public.loose_keys VALUES (22, 'stereo,tautomers,salts', '\x9491037aab09954d71cf7b63d86548a321477f8fff8bf66686c7548b059c7fce');
INSERT INTO public.loose_keys VALUES (23, 'stereo,tautomers,salts', '\x9b45f1202197ecfebdb4a7ede90338c347ddd9a6055e32f12543b2357abf5eea');
INSERT INTO public.loose_keys VALUES (24, 'stereo,tautomers,salts', '\x9b62351333ba3f3735561774c5f5662735a6f7e0a8b8c60b1328f700e8c086e8');
INSERT INTO public.loose_keys VALUES (25, 'stereo,tautomers,salts', '\x0caa7eaff8fa78639cccba05296a20bd4bbdf009304a8a012c6fca307881136f');
INSERT INTO public.loose_keys VALUES (26, 'stereo,tautomers,salts', '\xab2cf6ab54b4f5fb59c983e7185a1acf23b69c8785478b2084a80bec0a91fbb9');
INSERT INTO public.loose_keys VALUES (27, 'stereo,tautomers,salts', '\xaeb48c4c73a880654a723635fe0e1d48e5293fff71b3b9cff10dd76437245168');
INSERT INTO public.loose_keys VALUES (28, 'stereo,tautomers,salts', '\xb1a447922df05d58018978d23503c150e0fd6adb85564b8d45e44b77331f74a3');
INSERT INTO public.loose_keys VALUES (29, 'stereo,tautomers,salts', '\xb80a6f4eaf4cb663b577597cc8b49730e4697e433e1c989a1bdac70edc16141a');
INSERT INTO public.loose_keys VALUES (30, 'stereo,tautomers,salts', '\xfb8c4db2573649b8bdeb9d90f873264e142557b20f4f9a8cb9b424c315e85d03');
INSERT INTO public.loose_keys VALUES (31, 'stereo,tautomers,salts', '\xcbfbfb3b0870f57c0b943694c33673fc5dae65e6023fe32db7cddaecb97d12e8');
INSERT INTO public.loose_keys VALUES (32, 'stereo,tautomers,salts', '\x6e434f3da4a72927f54e4394604a16bc76da46b888935416b1e9066740d79afc');
INSERT INTO public.loose_keys VALUES (33, 'stereo,tautomers,salts', '\xce8f64b2bbf7a306f52fe66257a31526fa7b7aa0f517b08a27756e5f79b9e9d1');
INSERT INTO public.loose_keys VALUES (34, 'stereo,tautomers,salts', '\xcf73697caf261a46a4ce405b3e833d54ac848b93558bf5855e57e581a9092cbb');
INSERT INTO public.loose_keys VALUES (35, 'stereo,tautomers,salts', '\xdbac33b06c52732a5d39da6e576dd250ef73fe6dff54a5c9772738929b18185e');
INSERT INTO public.loose_keys VALUES (36, 'stereo,tautomers,salts', '\x3b19f81d606085e2092fbcac19d6f34ee3a777c600dc3648bac593d6867a8ddf');
INSERT INTO public.loose_keys VALUES (37, 'stereo,tautomers,salts', '\xedea7e7b4edaa3d908eea740238868d1305593859489cf4d7dde7dc9512602fd');
INSERT INTO public.loose_keys VALUES (38, 'stereo,tautomers,salts', '\xeba65b2a903617414d00775b41285560281e223996247dbc4ffa60bf783c2c92');
INSERT INTO public.loose_keys VALUES (39, 'stereo,tautomers,salts', '\xf6fc89a028500f44e2301a700f1be65e371556051a332b49cc0a160273e6e3c4');
INSERT INTO public.loose_keys VALUES (40, 'stereo,tautomers,salts', '\xd36e80be1ab011862bc04cae4b799ffc8196a4e0fdfc787fd1da8a35dcb6afcd');
INSERT INTO public.loose_keys VALUES (41, 'stereo,tautomers,salts', '\x54575caf2df695f91f1050b765abf42bff78bf5592f7351df47a5af7ff2b3813');
INSERT INTO public.loose_keys VALUES (42, 'stereo,tautomers,salts', '\x20d535d30e144aa1e27f097348ed243153b07b367bdc52cd9f10019e64554ddb');
INSERT INTO public.loose_keys VALUES (43, 'stereo,tautomers,salts', '\x3077eedac84b538d7afc66e7b23bd2a0ffe717838ac773c58f81be86511d21e0');
INSERT INTO public.loose_keys VALUES (45, 'stereo,tautomers,salts', '\x7d02ff0d7a420a53cac9524b2d00c8fd78f7bb1b5ce4a47cdeb26cced7325e6a');
INSERT INTO public.loose_keys VALUES (46, 'stereo,tautomers,salts', '\x6e434f3da4a72927f54e4394604a16bc76da46b888935416b1e9066740d79afc');
INSERT INTO public.loose_keys VALUES (47, 'stereo,tautomers,salts', '\x1c8ee00f387801ac625778dbcd3ee29b32869cce348f2680818ed10ee703e0fb');
INSERT INTO public.loose_keys VALUES (1, 'direction', '\x077867745fdf976585e89222c0fac3896db84776e94683e331328c67a227dbb5');
INSERT INTO public.loose_keys VALUES (2, 'direction', '\x088e893e3e1314a392090c99e6df572f32c0e2ab0cc53280cc0fc28bc37c8ef2');
INSERT INTO public.loose_keys VALUES (3, 'direction', '\x0a1ecdf5be2a49099ec00a5b88da91b61e837e8c9a99649468261a39ce5bd12a');
INSERT INTO public.loose_keys VALUES (4, 'direction', '\x14ba0e51bcf104e185c473fc41bd35f3f0ab6b5e12e5a0133c312e6e52167fe7');
INSERT INTO public.loose_keys VALUES (5, 'direction', '\x1bb25d34d6714f1e5e19c932541a531876055942d93da5cf5b27ca549032f3d4');
INSERT INTO public.loose_keys VALUES (6, 'direction', '\x04b1fe36d0bbc96df6605a26efe3b5ff80afc6398143a7826294c3ded9211d72');
INSERT INTO public.loose_keys VALUES (7, 'direction', '\x271807b356092b54fe9a5c8a84e9700532dbdb77061994f1e97644775f9157e0');
INSERT INTO public.loose_keys VALUES (8, 'direction', '\x288afc3b951fec77f8640b12b9c7622ecc036de546fd88a71f1a2392ecee17e3');
INSERT INTO public.loose_keys VALUES (9, 'direction', '\x2c00f2e1d6c1acf5a21dbaee3b718281f4b43aba4a34051a145828914421f416');
INSERT INTO public.loose_keys VALUES (10, 'direction', '\x3b019518186f7d342362ed4eb7561150dc6ec447b879f5dfba548eedb3ecdc57');
INSERT INTO public.loose_keys VALUES (11, 'direction', '\x40802f5ae257466b6100a4eacd9de8ef90d7a22a9a62f1b94be501016af779a4');
INSERT INTO public.loose_keys VALUES (12, 'direction', '\x414d75ebbe14456899013e998c3aae646c2dcc2bfaf6dd370aebaadabeed2711');
INSERT INTO public.loose_keys VALUES (13, 'direction', '\x44123e7d227d8e18a3f44565801ea0084b0963fc0981aabeb6c218d42185fd45');
INSERT INTO public.loose_keys VALUES (14, 'direction', '\x3b019518186f7d342362ed4eb7561150dc6ec447b879f5dfba548eedb3ecdc57');
INSERT INTO public.loose_keys VALUES (15, 'direction', '\x5f4a647ceea5af38801218526b2bbd95b7bacab179dc75bea585aef87c8419dd');
INSERT INTO public.loose_keys VALUES (16, 'direction', '\xa5e380ac1b368d741c866e9837a044d1fe19ee8263a7e51dfdcdb137c40373f3');
INSERT INTO public.loose_keys VALUES (17, 'direction', '\x65954ba56699e9c0fcf3bdb8b43e3f0c92f6388efcc7b2eb1fd67d8dea16b6b7');
INSERT INTO public.loose_keys VALUES (18, 'direction', '\x735c556ed3eb9873aaac1c52a5fb1ecc618a5fe8343c1fe28c8bb1472f038263');
INSERT INTO public.loose_keys VALUES (19, 'direction', '\x7a2526248633873b10dacf2003fd96d9adf701fe93d41e4146d04b1a4927211e');
INSERT INTO public.loose_keys VALUES (20, 'direction', '\x7b6994b43b24a7740288f2049ee4e8896aa79e9641c116286ba428626a1b7050');
INSERT INTO public.loose_keys VALUES (21, 'direction', '\x92ccd0caf15859d4c5100e3c46bb3da209e26441451a5c83d25b1849daae449f');
INSERT INTO public.loose_keys VALUES (22, 'direction', '\x9491037aab09954d71cf7b63d86548a321477f8fff8bf66686c7548b059c7fce');
INSERT INTO public.loose_keys VALUES (23, 'direction', '\x9b45f1202197ecfebdb4a7ede90338c347ddd9a6055e32f12543b2357abf5eea');
INSERT INTO public.loose_keys VALUES (24, 'direction', '\x9b62351333ba3f3735561774c5f5662735a6f7e0a8b8c60b1328f700e8c086e8');
INSERT INTO public.loose_keys VALUES (25, 'direction', '\x92ccd0caf15859d4c5100e3c46bb3da209e26441451a5c83d25b1849daae449f');
INSERT INTO public.loose_keys VALUES (26, 'direction', '\xab2cf6ab54b4f5fb59c983e7185a1acf23b69c8785478b2084a80bec0a91fbb9');
INSERT INTO public.loose_keys VALUES (27, 'direction', '\xaeb48c4c73a880654a723635fe0e1d48e5293fff71b3b9cff10dd76437245168');
INSERT INTO public.loose_keys VALUES (28, 'direction', '\xb1a447922df05d58018978d23503c150e0fd6adb85564b8d45e44b77331f74a3');
INSERT INTO public.loose_keys VALUES (29, 'direction', '\xb80a6f4eaf4cb663b577597cc8b49730e4697e433e1c989a1bdac70edc16141a');
INSERT INTO public.loose_keys VALUES (30, 'direction', '\x1ca24a081005e5f04c976588b4cf5bada5f92d07f84c0253a002333687eff255');
INSERT INTO public.loose_keys VALUES (31, 'direction', '\x9491037aab09954d71cf7b63d86548a321477f8fff8bf66686c7548b059c7fce');
INSERT INTO public.loose_keys VALUES (32, 'direction', '\xcdfd4c0fd678263b63d2f515f605028a758c0a6ee496aa28e30ccbc7ad07e0d6');
INSERT INTO public.loose_keys VALUES (33, 'direction', '\xce8f64b2bbf7a306f52fe66257a31526fa7b7aa0f517b08a27756e5f79b9e9d1');
INSERT INTO public.loose_keys VALUES (34, 'direction', '\xcf73697caf261a46a4ce405b3e833d54ac848b93558bf5855e57e581a9092cbb');
INSERT INTO public.loose_keys VALUES (35, 'direction', '\xdbac33b06c52732a5d39da6e576dd250ef73fe6dff54a5c9772738929b18185e');
INSERT INTO public.loose_keys VALUES (36, 'direction', '\xe9ccc704e1c265713299ddeafa529c3234770b93db6f0a489272e2db117b2f4f');
INSERT INTO public.loose_keys VALUES (37, 'direction', '\xedea7e7b4edaa3d908eea740238868d1305593859489cf4d7dde7dc9512602fd');
INSERT INTO public.loose_keys VALUES (38, 'direction', '\xee5eea988841bb197c5d77798ce7dae77efc04806a065d6af05d2464bcd9eb8f');
INSERT INTO public.loose_keys VALUES (39, 'direction', '\x9594eb2f00e5c8abb76fb69d979a0e0f3c89fdff9874c728da17690c0c2cab0e');
INSERT INTO public.loose_keys VALUES (40, 'direction', '\x31f051f9b68681cdaf51b2a05eac7c4e4e08a70270a1bb2edfa537cd720175fd');
INSERT INTO public.loose_keys VALUES (41, 'direction', '\x969c4c97d17077887999bf6211b70e22e9031dc7921939199766c1ca6b492f90');
INSERT INTO public.loose_keys VALUES (42, 'direction', '\x30976a44df65cbb731a617cde1d9e90253ebd3984e6f4fa54d72d32a943bef38');
INSERT INTO public.loose_keys VALUES (43, 'direction', '\xc1bfde635e7085ca00ae0982e000c31ce42464b42c77733d5a44a1baab31f648');
INSERT INTO public.loose_keys VALUES (45, 'direction', '\x3a989e5d048d7563775c4b742d9562e868ea78ef3671a7e8ad87fb3e53d4d823');
INSERT INTO public.loose_keys VALUES (46, 'direction', '\x45b0df8d31a59aa27d1d580f341ebb8465b8e6ea3bb793cc3e553ebbbc6453e8');
INSERT INTO public.loose_keys VALUES (47, 'direction', '\xd251466af4d93d1c366ae8888f5ad19d32c073c0985f292e5f006349707047c6');
INSERT INTO public.loose_keys VALUES (1, 'counterions,charges', '\x78ca2114699bda3d5ee716ceb7eb40afd41df85fd821e34cf970846258b3b69c');
INSERT INTO public.loose_keys VALUES (2, 'counterions,charges', '\x088e893e3e1314a392090c99e6df572f32c0e2ab0cc53280cc0fc28bc37c8ef2');
INSERT INTO public.loose_keys VALUES (3, 'counterions,charges', '\x0a1ecdf5be2a49099ec00a5b88da91b61e837e8c9a99649468261a39ce5bd12a');
INSERT INTO public.loose_keys VALUES (4, 'counterions,charges', '\x7b823adedc58060008e10d97a4d2359d66ebec1efa73cdaaf459ad2a49bafb9f');
INSERT INTO public.loose_keys VALUES (5, 'counterions,charges', '\x1bb25d34d6714f1e5e19c932541a531876055942d93da5cf5b27ca549032f3d4');
INSERT INTO public.loose_keys VALUES (6, 'counterions,charges', '\x22bf352977796d4db505b06908d13325bd1952e3c27c00351a316e99846bdf4b');
INSERT INTO public.loose_keys VALUES (7, 'counterions,charges', '\x271807b356092b54fe9a5c8a84e9700532dbdb77061994f1e97644775f9157e0');
INSERT INTO public.loose_keys VALUES (8, 'counterions,charges', '\x288afc3b951fec77f8640b12b9c7622ecc036de546fd88a71f1a2392ecee17e3');
INSERT INTO public.loose_keys VALUES (9, 'counterions,charges', '\x2c00f2e1d6c1acf5a21dbaee3b718281f4b43aba4a34051a145828914421f416');
INSERT INTO public.loose_keys VALUES (10, 'counterions,charges', '\x3b019518186f7d342362ed4eb7561150dc6ec447b879f5dfba548eedb3ecdc57');
INSERT INTO public.loose_keys VALUES (11, 'counterions,charges', '\x40802f5ae257466b6100a4eacd9de8ef90d7a22a9a62f1b94be501016af779a4');
INSERT INTO public.loose_keys VALUES (12, 'counterions,charges', '\x414d75ebbe14456899013e998c3aae646c2dcc2bfaf6dd370aebaadabeed2711');
INSERT INTO public.loose_keys VALUES (13, 'counterions,charges', '\x44123e7d227d8e18a3f44565801ea0084b0963fc0981aabeb6c218d42185fd45');
INSERT INTO public.loose_keys VALUES (14, 'counterions,charges', '\x5c62418b89921fc471914539a77f1f25960a4b9aef39533f8af60e6eadffe503');
INSERT INTO public.loose_keys VALUES (15, 'counterions,charges', '\x5f4a647ceea5af38801218526b2bbd95b7bacab179dc75bea585aef87c8419dd');
INSERT INTO public.loose_keys VALUES (16, 'counterions,charges', '\x61025199b5de9c5f95f0df709edd84cc5d6d17a89a2defdf2a59122eeaf93eeb');
INSERT INTO public.loose_keys VALUES (17, 'counterions,charges', '\x65954ba56699e9c0fcf3bdb8b43e3f0c92f6388efcc7b2eb1fd67d8dea16b6b7');
INSERT INTO public.loose_keys VALUES (18, 'counterions,charges', '\x735c556ed3eb9873aaac1c52a5fb1ecc618a5fe8343c1fe28c8bb1472f038263');
INSERT INTO public.loose_keys VALUES (19, 'counterions,charges', '\x7a2526248633873b10dacf2003fd96d9adf701fe93d41e4146d04b1a4927211e');
INSERT INTO public.loose_keys VALUES (20, 'counterions,charges', '\x7b6994b43b24a7740288f2049ee4e8896aa79e9641c116286ba428626a1b7050');
INSERT INTO public.loose_keys VALUES (21, 'counterions,charges', '\x92ccd0caf15859d4c5100e3c46bb3da209e26441451a5c83d25b1849daae449f');
INSERT INTO public.loose_keys VALUES (22, 'counterions,charges', '\x9491037aab09954d71cf7b63d86548a321477f8fff8bf66686c7548b059c7fce');
INSERT INTO public.loose_keys VALUES (23, 'counterions,charges', '\x9b45f1202197ecfebdb4a7ede90338c347ddd9a6055e32f12543b2357abf5eea');
INSERT INTO public.loose_keys VALUES (24, 'counterions,charges', '\x414d75ebbe14456899013e998c3aae646c2dcc2bfaf6dd370aebaadabeed2711');
INSERT INTO public.loose_keys VALUES (25, 'counterions,charges', '\x9d060376d5fb9a3487ce1d88cc9b68777a0067d50a8f34e862dd817e324a5ca5');
INSERT INTO public.loose_keys VALUES (26, 'counterions,charges', '\xab2cf6ab54b4f5fb59c983e7185a1acf23b69c8785478b2084a80bec0a91fbb9');
INSERT INTO public.loose_keys VALUES (27, 'counterions,charges', '\xaeb48c4c73a880654a723635fe0e1d48e5293fff71b3b9cff10dd76437245168');
INSERT INTO public.loose_keys VALUES (28, 'counterions,charges', '\xb1a447922df05d58018978d23503c150e0fd6adb85564b8d45e44b77331f74a3');
INSERT INTO public.loose_keys VALUES (29, 'counterions,charges', '\x7b61876399463470ead392a2c1ee330adc5dee48c3de9f2b8d1a8544466532de');
INSERT INTO public.loose_keys VALUES (30, 'counterions,charges', '\xbe706f861a4b2d206a9d8178bae6423c5abe1638c3e8b132bedec25af11c9616');
INSERT INTO public.loose_keys VALUES (31, 'counterions,charges', '\xcbfbfb3b0870f57c0b943694c33673fc5dae65e6023fe32db7cddaecb97d12e8');
INSERT INTO public.loose_keys VALUES (32, 'counterions,charges', '\xcdfd4c0fd678263b63d2f515f605028a758c0a6ee496aa28e30ccbc7ad07e0d6');
INSERT INTO public.loose_keys VALUES (33, 'counterions,charges', '\xce8f64b2bbf7a306f52fe66257a31526fa7b7aa0f517b08a27756e5f79b9e9d1');
INSERT INTO public.loose_keys VALUES (34, 'counterions,charges', '\xcf73697caf261a46a4ce405b3e833d54ac848b93558bf5855e57e581a9092cbb');
INSERT INTO public.loose_keys VALUES (35, 'counterions,charges', '\xdbac33b06c52732a5d39da6e576dd250ef73fe6dff54a5c9772738929b18185e');
INSERT INTO public.loose_keys VALUES (36, 'counterions,charges', '\xe9ccc704e1c265713299ddeafa529c3234770b93db6f0a489272e2db117b2f4f');
INSERT INTO public.loose_keys VALUES (37, 'counterions,charges', '\xedea7e7b4edaa3d908eea740238868d1305593859489cf4d7dde7dc9512602fd');
INSERT INTO public.loose_keys VALUES (38, 'counterions,charges', '\xee5eea988841bb197c5d77798ce7dae77efc04806a065d6af05d2464bcd9eb8f');
INSERT INTO public.loose_keys VALUES (39, 'counterions,charges', '\xf6fc89a028500f44e2301a700f1be65e371556051a332b49cc0a160273e6e3c4');
INSERT INTO public.loose_keys VALUES (40, 'counterions,charges', '\xd36e80be1ab011862bc04cae4b799ffc8196a4e0fdfc787fd1da8a35dcb6afcd');
INSERT INTO public.loose_keys VALUES (41, 'counterions,charges', '\x969c4c97d17077887999bf6211b70e22e9031dc7921939199766c1ca6b492f90');
INSERT INTO public.loose_keys VALUES (42, 'counterions,charges', '\x30976a44df65cbb731a617cde1d9e90253ebd3984e6f4fa54d72d32a943bef38');
INSERT INTO public.loose_keys VALUES (43, 'counterions,charges', '\xc1bfde635e7085ca00ae0982e000c31ce42464b42c77733d5a44a1baab31f648');
INSERT INTO public.loose_keys VALUES (45, 'counterions,charges', '\x9c29ba0249d8d63f00051d8ecc0437dac99fc3a15d7551fb95f3f80e03e4eea0');
INSERT INTO public.loose_keys VALUES (46, 'counterions,charges', '\x45b0df8d31a59aa27d1d580f341ebb8465b8e6ea3bb793cc3e553ebbbc6453e8');
INSERT INTO public.loose_keys VALUES (47, 'counterions,charges', '\x3380cf44cd965ed531f6458ba8cea7ca67d8dd58d34aad0959194b6aa4d28834');
INSERT INTO public.loose_keys VALUES (1, 'stereo,prototropy', '\x077867745fdf976585e89222c0fac3896db84776e94683e331328c67a227dbb5');
INSERT INTO public.loose_keys VALUES (2, 'stereo,prototropy', '\x088e893e3e1314a392090c99e6df572f32c0e2ab0cc53280cc0fc28bc37c8ef2');
INSERT INTO public.loose_keys VALUES (3, 'stereo,prototropy', '\x0a1ecdf5be2a49099ec00a5b88da91b61e837e8c9a99649468261a39ce5bd12a');
INSERT INTO public.loose_keys VALUES (4, 'stereo,prototropy', '\xf837588d132d07269f66c7d0eb62ff91c317494967f560ec34912c8973cad483');
INSERT INTO public.loose_keys VALUES (5, 'stereo,prototropy', '\x1bb25d34d6714f1e5e19c932541a531876055942d93da5cf5b27ca549032f3d4');
INSERT INTO public.loose_keys VALUES (6, 'stereo,prototropy', '\x22bf352977796d4db505b06908d13325bd1952e3c27c00351a316e99846bdf4b');
INSERT INTO public.loose_keys VALUES (7, 'stereo,prototropy', '\x271807b356092b54fe9a5c8a84e9700532dbdb77061994f1e97644775f9157e0');
INSERT INTO public.loose_keys VALUES (8, 'stereo,prototropy', '\x99fb5f0e6065e5ad64b96fefa99ca5caa8c477d03b41c1bfc286a7ee1190fe1c');
INSERT INTO public.loose_keys VALUES (9, 'stereo,prototropy', '\x2c00f2e1d6c1acf5a21dbaee3b718281f4b43aba4a34051a145828914421f416');
INSERT INTO public.loose_keys VALUES (10, 'stereo,prototropy', '\x3b019518186f7d342362ed4eb7561150dc6ec447b879f5dfba548eedb3ecdc57');
INSERT INTO public.loose_keys VALUES (11, 'stereo,prototropy', '\x40802f5ae257466b6100a4eacd9de8ef90d7a22a9a62f1b94be501016af779a4');
INSERT INTO public.loose_keys VALUES (12, 'stereo,prototropy', '\x4b130dc54ab143341e3c5dea757ef210a151c248338ff8715db6f670df914b61');
INSERT INTO public.loose_keys VALUES (13, 'stereo,prototropy', '\x44123e7d227d8e18a3f44565801ea0084b0963fc0981aabeb6c218d42185fd45');
INSERT INTO public.loose_keys VALUES (14, 'stereo,prototropy', '\x5c62418b89921fc471914539a77f1f25960a4b9aef39533f8af60e6eadffe503');
INSERT INTO public.loose_keys VALUES (15, 'stereo,prototropy', '\x30099dcbceb6ef70f00c23bea87a38e6041008976662e464185dd005050eb1fd');
INSERT INTO public.loose_keys VALUES (16, 'stereo,prototropy', '\x61025199b5de9c5f95f0df709edd84cc5d6d17a89a2defdf2a59122eeaf93eeb');
INSERT INTO public.loose_keys VALUES (17, 'stereo,prototropy', '\x65954ba56699e9c0fcf3bdb8b43e3f0c92f6388efcc7b2eb1fd67d8dea16b6b7');
INSERT INTO public.loose_keys VALUES (18, 'stereo,prototropy', '\x735c556ed3eb9873aaac1c52a5fb1ecc618a5fe8343c1fe28c8bb1472f038263');
INSERT INTO public.loose_keys VALUES (19, 'stereo,prototropy', '\x7a2526248633873b10dacf2003fd96d9adf701fe93d41e4146d04b1a4927211e');
INSERT INTO public.loose_keys VALUES (20, 'stereo,prototropy', '\x7b6994b43b24a7740288f2049ee4e8896aa79e9641c116286ba428626a1b7050');
INSERT INTO public.loose_keys VALUES (21, 'stereo,prototropy', '\x92ccd0caf15859d4c5100e3c46bb3da209e26441451a5c83d25b1849daae449f');
INSERT INTO public.loose_keys VALUES (22, 'stereo,prototropy', '\x9491037aab09954d71cf7b63d86548a321477f8fff8bf66686c7548b059c7fce');
INSERT INTO public.loose_keys VALUES (23, 'stereo,prototropy', '\x9b45f1202197ecfebdb4a7ede90338c347ddd9a6055e32f12543b2357abf5eea');
INSERT INTO public.loose_keys VALUES (24, 'stereo,prototropy', '\x58c202ced4fb09d1eb50e912fa0b184fbdab3fe1574d57c7d42c96b759bb2f4c');
INSERT INTO public.loose_keys VALUES (25, 'stereo,prototropy', '\x9d060376d5fb9a3487ce1d88cc9b68777a0067d50a8f34e862dd817e324a5ca5');
INSERT INTO public.loose_keys VALUES (26, 'stereo,prototropy', '\xab2cf6ab54b4f5fb59c983e7185a1acf23b69c8785478b2084a80bec0a91fbb9');
INSERT INTO public.loose_keys VALUES (27, 'stereo,prototropy', '\xaeb48c4c73a880654a723635fe0e1d48e5293fff71b3b9cff10dd76437245168');
INSERT INTO public.loose_keys VALUES (28, 'stereo,prototropy', '\xb1a447922df05d58018978d23503c150e0fd6adb85564b8d45e44b77331f74a3');
INSERT INTO public.loose_keys VALUES (29, 'stereo,prototropy', '\xb80a6f4eaf4cb663b577597cc8b49730e4697e433e1c989a1bdac70edc16141a');
INSERT INTO public.loose_keys VALUES (30, 'stereo,prototropy', '\xbe706f861a4b2d206a9d8178bae6423c5abe1638c3e8b132bedec25af11c9616');
INSERT INTO public.loose_keys VALUES (31, 'stereo,prototropy', '\xcbfbfb3b0870f57c0b943694c33673fc5dae65e6023fe32db7cddaecb97d12e8');
INSERT INTO public.loose_keys VALUES (32, 'stereo,prototropy', '\x30099dcbceb6ef70f00c23bea87a38e6041008976662e464185dd005050eb1fd');
INSERT INTO public.loose_keys VALUES (33, 'stereo,prototropy', '\xce8f64b2bbf7a306f52fe66257a31526fa7b7aa0f517b08a27756e5f79b9e9d1');
INSERT INTO public.loose_keys VALUES (34, 'stereo,prototropy', '\xcf73697caf261a46a4ce405b3e833d54ac848b93558bf5855e57e581a9092cbb');
INSERT INTO public.loose_keys VALUES (35, 'stereo,prototropy', '\x99fb5f0e6065e5ad64b96fefa99ca5caa8c477d03b41c1bfc286a7ee1190fe1c');
INSERT INTO public.loose_keys VALUES (36, 'stereo,prototropy', '\xe9ccc704e1c265713299ddeafa529c3234770b93db6f0a489272e2db117b2f4f');
INSERT INTO public.loose_keys VALUES (37, 'stereo,prototropy', '\xedea7e7b4edaa3d908eea740238868d1305593859489cf4d7dde7dc9512602fd');
INSERT INTO public.loose_keys VALUES (38, 'stereo,prototropy', '\xee5eea988841bb197c5d77798ce7dae77efc04806a065d6af05d2464bcd9eb8f');
INSERT INTO public.loose_keys VALUES (39, 'stereo,prototropy', '\xf6fc89a028500f44e2301a700f1be65e371556051a332b49cc0a160273e6e3c4');
INSERT INTO public.loose_keys VALUES (40, 'stereo,prototropy', '\xd36e80be1ab011862bc04cae4b799ffc8196a4e0fdfc787fd1da8a35dcb6afcd');
INSERT INTO public.loose_keys VALUES (41, 'stereo,prototropy', '\x54575caf2df695f91f1050b765abf42bff78bf5592f7351df47a5af7ff2b3813');
INSERT INTO public.loose_keys VALUES (42, 'stereo,prototropy', '\x20d535d30e144aa1e27f097348ed243153b07b367bdc52cd9f10019e64554ddb');
INSERT INTO public.loose_keys VALUES (43, 'stereo,prototropy', '\xc1bfde635e7085ca00ae0982e000c31ce42464b42c77733d5a44a1baab31f648');
INSERT INTO public.loose_keys VALUES (45, 'stereo,prototropy', '\x9c29ba0249d8d63f00051d8ecc0437dac99fc3a15d7551fb95f3f80e03e4eea0');
INSERT INTO public.loose_keys VALUES (46, 'stereo,prototropy', '\x30099dcbceb6ef70f00c23bea87a38e6041008976662e464185dd005050eb1fd');
INSERT INTO public.loose_keys VALUES (47, 'stereo,prototropy', '\xd251466af4d93d1c366ae8888f5ad19d32c073c0985f292e5f006349707047c6');
INSERT INTO public.loose_keys VALUES (1, 'metals', '\xfd7e6cfdf5f05cc60b9f7ead02e474719c77a58d52a40ce7841cd96689aa204a');
INSERT INTO public.loose_keys VALUES (2, 'metals', '\x088e893e3e1314a392090c99e6df572f32c0e2ab0cc53280cc0fc28bc37c8ef2');
INSERT INTO public.loose_keys VALUES (3, 'metals', '\x0a1ecdf5be2a49099ec00a5b88da91b61e837e8c9a99649468261a39ce5bd12a');
INSERT INTO public.loose_keys VALUES (4, 'metals', '\x14ba0e51bcf104e185c473fc41bd35f3f0ab6b5e12e5a0133c312e6e52167fe7');
INSERT INTO public.loose_keys VALUES (5, 'metals', '\x1bb25d34d6714f1e5e19c932541a531876055942d93da5cf5b27ca549032f3d4');
INSERT INTO public.loose_keys VALUES (6, 'metals', '\x22bf352977796d4db505b06908d13325bd1952e3c27c00351a316e99846bdf4b');
INSERT INTO public.loose_keys VALUES (7, 'metals', '\x271807b356092b54fe9a5c8a84e9700532dbdb77061994f1e97644775f9157e0');
INSERT INTO public.loose_keys VALUES (8, 'metals', '\x288afc3b951fec77f8640b12b9c7622ecc036de546fd88a71f1a2392ecee17e3');
INSERT INTO public.loose_keys VALUES (9, 'metals', '\x2c00f2e1d6c1acf5a21dbaee3b718281f4b43aba4a34051a145828914421f416');
INSERT INTO public.loose_keys VALUES (10, 'metals', '\x3b019518186f7d342362ed4eb7561150dc6ec447b879f5dfba548eedb3ecdc57');
INSERT INTO public.loose_keys VALUES (11, 'metals', '\x40802f5ae257466b6100a4eacd9de8ef90d7a22a9a62f1b94be501016af779a4');
INSERT INTO public.loose_keys VALUES (12, 'metals', '\x414d75ebbe14456899013e998c3aae646c2dcc2bfaf6dd370aebaadabeed2711');
INSERT INTO public.loose_keys VALUES (13, 'metals', '\x44123e7d227d8e18a3f44565801ea0084b0963fc0981aabeb6c218d42185fd45');
INSERT INTO public.loose_keys VALUES (14, 'metals', '\x5c62418b89921fc471914539a77f1f25960a4b9aef39533f8af60e6eadffe503');
INSERT INTO public.loose_keys VALUES (15, 'metals', '\x5f4a647ceea5af38801218526b2bbd95b7bacab179dc75bea585aef87c8419dd');
INSERT INTO public.loose_keys VALUES (16, 'metals', '\x61025199b5de9c5f95f0df709edd84cc5d6d17a89a2defdf2a59122eeaf93eeb');
INSERT INTO public.loose_keys VALUES (17, 'metals', '\x65954ba56699e9c0fcf3bdb8b43e3f0c92f6388efcc7b2eb1fd67d8dea16b6b7');
INSERT INTO public.loose_keys VALUES (18, 'metals', '\x735c556ed3eb9873aaac1c52a5fb1ecc618a5fe8343c1fe28c8bb1472f038263');
INSERT INTO public.loose_keys VALUES (19, 'metals', '\x7a2526248633873b10dacf2003fd96d9adf701fe93d41e4146d04b1a4927211e');
INSERT INTO public.loose_keys VALUES (20, 'metals', '\x7b6994b43b24a7740288f2049ee4e8896aa79e9641c116286ba428626a1b7050');
INSERT INTO public.loose_keys VALUES (21, 'metals', '\x92ccd0caf15859d4c5100e3c46bb3da209e26441451a5c83d25b1849daae449f');
INSERT INTO public.loose_keys VALUES (22, 'metals', '\x9491037aab09954d71cf7b63d86548a321477f8fff8bf66686c7548b059c7fce');
INSERT INTO public.loose_keys VALUES (23, 'metals', '\x9b45f1202197ecfebdb4a7ede90338c347ddd9a6055e32f12543b2357abf5eea');
INSERT INTO public.loose_keys VALUES (24, 'metals', '\xf1f0e43ed2f49617c2c161fe49f2893b876407b745dcb9733162f415dfc110a4');
INSERT INTO public.loose_keys VALUES (25, 'metals', '\x9d060376d5fb9a3487ce1d88cc9b68777a0067d50a8f34e862dd817e324a5ca5');
INSERT INTO public.loose_keys VALUES (26, 'metals', '\xab2cf6ab54b4f5fb59c983e7185a1acf23b69c8785478b2084a80bec0a91fbb9');
INSERT INTO public.loose_keys VALUES (27, 'metals', '\xaeb48c4c73a880654a723635fe0e1d48e5293fff71b3b9cff10dd76437245168');
INSERT INTO public.loose_keys VALUES (28, 'metals', '\xb1a447922df05d58018978d23503c150e0fd6adb85564b8d45e44b77331f74a3');
INSERT INTO public.loose_keys VALUES (29, 'metals', '\xfd7e6cfdf5f05cc60b9f7ead02e474719c77a58d52a40ce7841cd96689aa204a');
INSERT INTO public.loose_keys VALUES (30, 'metals', '\xbe706f861a4b2d206a9d8178bae6423c5abe1638c3e8b132bedec25af11c9616');
INSERT INTO public.loose_keys VALUES (31, 'metals', '\xcbfbfb3b0870f57c0b943694c33673fc5dae65e6023fe32db7cddaecb97d12e8');
INSERT INTO public.loose_keys VALUES (32, 'metals', '\xcdfd4c0fd678263b63d2f515f605028a758c0a6ee496aa28e30ccbc7ad07e0d6');
INSERT INTO public.loose_keys VALUES (33, 'metals', '\xce8f64b2bbf7a306f52fe66257a31526fa7b7aa0f517b08a27756e5f79b9e9d1');
INSERT INTO public.loose_keys VALUES (34, 'metals', '\xcf73697caf261a46a4ce405b3e833d54ac848b93558bf5855e57e581a9092cbb');
INSERT INTO public.loose_keys VALUES (35, 'metals', '\xdbac33b06c52732a5d39da6e576dd250ef73fe6dff54a5c9772738929b18185e');
INSERT INTO public.loose_keys VALUES (36, 'metals', '\xe9ccc704e1c265713299ddeafa529c3234770b93db6f0a489272e2db117b2f4f');
INSERT INTO public.loose_keys VALUES (37, 'metals', '\xedea7e7b4edaa3d908eea740238868d1305593859489cf4d7dde7dc9512602fd');
INSERT INTO public.loose_keys VALUES (38, 'metals', '\xee5eea988841bb197c5d77798ce7dae77efc04806a065d6af05d2464bcd9eb8f');
INSERT INTO public.loose_keys VALUES (39, 'metals', '\xf6fc89a028500f44e2301a700f1be65e371556051a332b49cc0a160273e6e3c4');
INSERT INTO public.loose_keys VALUES (40, 'metals', '\xd36e80be1ab011862bc04cae4b799ffc8196a4e0fdfc787fd1da8a35dcb6afcd');
INSERT INTO public.loose_keys VALUES (41, 'metals', '\x969c4c97d17077887999bf6211b70e22e9031dc7921939199766c1ca6b492f90');
INSERT INTO public.loose_keys VALUES (42, 'metals', '\x30976a44df65cbb731a617cde1d9e90253ebd3984e6f4fa54d72d32a943bef38');
INSERT INTO public.loose_keys VALUES (43, 'metals', '\xc1bfde635e7085ca00ae0982e000c31ce42464b42c77733d5a44a1baab31f648');
INSERT INTO public.loose_keys VALUES (45, 'metals', '\x9c29ba0249d8d63f00051d8ecc0437dac99fc3a15d7551fb95f3f80e03e4eea0');
INSERT INTO public.loose_keys VALUES (46, 'metals', '\x45b0df8d31a59aa27d1d580f341ebb8465b8e6ea3bb793cc3e553ebbbc6453e8');
INSERT INTO public.loose_keys VALUES (47, 'metals', '\xd251466af4d93d1c366ae8888f5ad19d32c073c0985f292e5f006349707047c6');
INSERT INTO public.loose_keys VALUES (1, 'frame', '\x077867745fdf976585e89222c0fac3896db84776e94683e331328c67a227dbb5');
INSERT INTO public.loose_keys VALUES (2, 'frame', '\x088e893e3e1314a392090c99e6df572f32c0e2ab0cc53280cc0fc28bc37c8ef2');
INSERT INTO public.loose_keys VALUES (3, 'frame', '\x0a1ecdf5be2a49099ec00a5b88da91b61e837e8c9a99649468261a39ce5bd12a');
INSERT INTO public.loose_keys VALUES (4, 'frame', '\x14ba0e51bcf104e185c473fc41bd35f3f0ab6b5e12e5a0133c312e6e52167fe7');
INSERT INTO public.loose_keys VALUES (5, 'frame', '\x1bb25d34d6714f1e5e19c932541a531876055942d93da5cf5b27ca549032f3d4');
INSERT INTO public.loose_keys VALUES (6, 'frame', '\x22bf352977796d4db505b06908d13325bd1952e3c27c00351a316e99846bdf4b');
INSERT INTO public.loose_keys VALUES (7, 'frame', '\x271807b356092b54fe9a5c8a84e9700532dbdb77061994f1e97644775f9157e0');
INSERT INTO public.loose_keys VALUES (8, 'frame', '\x288afc3b951fec77f8640b12b9c7622ecc036de546fd88a71f1a2392ecee17e3');
INSERT INTO public.loose_keys VALUES (9, 'frame', '\x2c00f2e1d6c1acf5a21dbaee3b718281f4b43aba4a34051a145828914421f416');
INSERT INTO public.loose_keys VALUES (10, 'frame', '\x3b019518186f7d342362ed4eb7561150dc6ec447b879f5dfba548eedb3ecdc57');
INSERT INTO public.loose_keys VALUES (11, 'frame', '\x40802f5ae257466b6100a4eacd9de8ef90d7a22a9a62f1b94be501016af779a4');
INSERT INTO public.loose_keys VALUES (12, 'frame', '\x414d75ebbe14456899013e998c3aae646c2dcc2bfaf6dd370aebaadabeed2711');
INSERT INTO public.loose_keys VALUES (13, 'frame', '\x44123e7d227d8e18a3f44565801ea0084b0963fc0981aabeb6c218d42185fd45');
INSERT INTO public.loose_keys VALUES (14, 'frame', '\x5c62418b89921fc471914539a77f1f25960a4b9aef39533f8af60e6eadffe503');
INSERT INTO public.loose_keys VALUES (15, 'frame', '\x5f4a647ceea5af38801218526b2bbd95b7bacab179dc75bea585aef87c8419dd');
INSERT INTO public.loose_keys VALUES (16, 'frame', '\x61025199b5de9c5f95f0df709edd84cc5d6d17a89a2defdf2a59122eeaf93eeb');
INSERT INTO public.loose_keys VALUES (17, 'frame', '\x65954ba56699e9c0fcf3bdb8b43e3f0c92f6388efcc7b2eb1fd67d8dea16b6b7');
INSERT INTO public.loose_keys VALUES (18, 'frame', '\x78b7b38adc912fb5b4798a66151aa2e3f4d9055d04d9a556893767052279d879');
INSERT INTO public.loose_keys VALUES (19, 'frame', '\x7a2526248633873b10dacf2003fd96d9adf701fe93d41e4146d04b1a4927211e');
INSERT INTO public.loose_keys VALUES (20, 'frame', '\x7b6994b43b24a7740288f2049ee4e8896aa79e9641c116286ba428626a1b7050');
INSERT INTO public.loose_keys VALUES (21, 'frame', '\x92ccd0caf15859d4c5100e3c46bb3da209e26441451a5c83d25b1849daae449f');
INSERT INTO public.loose_keys VALUES (22, 'frame', '\x9491037aab09954d71cf7b63d86548a321477f8fff8bf66686c7548b059c7fce');
INSERT INTO public.loose_keys VALUES (23, 'frame', '\x9b45f1202197ecfebdb4a7ede90338c347ddd9a6055e32f12543b2357abf5eea');
INSERT INTO public.loose_keys VALUES (24, 'frame', '\x9b62351333ba3f3735561774c5f5662735a6f7e0a8b8c60b1328f700e8c086e8');
INSERT INTO public.loose_keys VALUES (25, 'frame', '\x9d060376d5fb9a3487ce1d88cc9b68777a0067d50a8f34e862dd817e324a5ca5');
INSERT INTO public.loose_keys VALUES (26, 'frame', '\xab2cf6ab54b4f5fb59c983e7185a1acf23b69c8785478b2084a80bec0a91fbb9');
INSERT INTO public.loose_keys VALUES (27, 'frame', '\xaeb48c4c73a880654a723635fe0e1d48e5293fff71b3b9cff10dd76437245168');
INSERT INTO public.loose_keys VALUES (28, 'frame', '\xb1a447922df05d58018978d23503c150e0fd6adb85564b8d45e44b77331f74a3');
INSERT INTO public.loose_keys VALUES (29, 'frame', '\xb80a6f4eaf4cb663b577597cc8b49730e4697e433e1c989a1bdac70edc16141a');
INSERT INTO public.loose_keys VALUES (30, 'frame', '\xbe706f861a4b2d206a9d8178bae6423c5abe1638c3e8b132bedec25af11c9616');
INSERT INTO public.loose_keys VALUES (31, 'frame', '\xcbfbfb3b0870f57c0b943694c33673fc5dae65e6023fe32db7cddaecb97d12e8');
INSERT INTO public.loose_keys VALUES (32, 'frame', '\xcdfd4c0fd678263b63d2f515f605028a758c0a6ee496aa28e30ccbc7ad07e0d6');
INSERT INTO public.loose_keys VALUES (33, 'frame', '\xce8f64b2bbf7a306f52fe66257a31526fa7b7aa0f517b08a27756e5f79b9e9d1');
INSERT INTO public.loose_keys VALUES (34, 'frame', '\xcf73697caf261a46a4ce405b3e833d54ac848b93558bf5855e57e581a9092cbb');
INSERT INTO public.loose_keys VALUES (35, 'frame', '\xdbac33b06c52732a5d39da6e576dd250ef73fe6dff54a5c9772738929b18185e');
INSERT INTO public.loose_keys VALUES (36, 'frame', '\xe9ccc704e1c265713299ddeafa529c3234770b93db6f0a489272e2db117b2f4f');
INSERT INTO public.loose_keys VALUES (37, 'frame', '\x78b7b38adc912fb5b4798a66151aa2e3f4d9055d04d9a556893767052279d879');
INSERT INTO public.loose_keys VALUES (38, 'frame', '\xee5eea988841bb197c5d77798ce7dae77efc04806a065d6af05d2464bcd9eb8f');
INSERT INTO public.loose_keys VALUES (39, 'frame', '\xf6fc89a028500f44e2301a700f1be65e371556051a332b49cc0a160273e6e3c4');
INSERT INTO public.loose_keys VALUES (40, 'frame', '\xd36e80be1ab011862bc04cae4b799ffc8196a4e0fdfc787fd1da8a35dcb6afcd');
INSERT INTO public.loose_keys VALUES (41, 'frame', '\x969c4c97d17077887999bf6211b70e22e9031dc7921939199766c1ca6b492f90');
INSERT INTO public.loose_keys VALUES (42, 'frame', '\x30976a44df65cbb731a617cde1d9e90253ebd3984e6f4fa54d72d32a943bef38');
INSERT INTO public.loose_keys VALUES (43, 'frame', '\xc1bfde635e7085ca00ae0982e000c31ce42464b42c77733d5a44a1baab31f648');
INSERT INTO public.loose_keys VALUES (45, 'frame', '\x9c29ba0249d8d63f00051d8ecc0437dac99fc3a15d7551fb95f3f80e03e4eea0');
INSERT INTO public.loose_keys VALUES (46, 'frame', '\x45b0df8d31a59aa27d1d580f341ebb8465b8e6ea3bb793cc3e553ebbbc6453e8');
INSERT INTO public.loose_keys VALUES (47, 'frame', '\xd251466af4d93d1c366ae8888f5ad19d32c073c0985f292e5f006349707047c6');
INSERT INTO public.loose_keys VALUES (1, 'agents,stoichiometry', '\x077867745fdf976585e89222c0fac3896db84776e94683e331328c67a227dbb5');
INSERT INTO public.loose_keys VALUES (2, 'agents,stoichiometry', '\x92ccd0caf15859d4c5100e3c46bb3da209e26441451a5c83d25b1849daae449f');
INSERT INTO public.loose_keys VALUES (3, 'agents,stoichiometry', '\x0a1ecdf5be2a49099ec00a5b88da91b61e837e8c9a99649468261a39ce5bd12a');
INSERT INTO public.loose_keys VALUES (4, 'agents,stoichiometry', '\x14ba0e51bcf104e185c473fc41bd35f3f0ab6b5e12e5a0133c312e6e52167fe7');
INSERT INTO public.loose_keys VALUES (5, 'agents,stoichiometry', '\x1bb25d34d6714f1e5e19c932541a531876055942d93da5cf5b27ca549032f3d4');
INSERT INTO public.loose_keys VALUES (6, 'agents,stoichiometry', '\x22bf352977796d4db505b06908d13325bd1952e3c27c00351a316e99846bdf4b');
INSERT INTO public.loose_keys VALUES (7, 'agents,stoichiometry', '\x271807b356092b54fe9a5c8a84e9700532dbdb77061994f1e97644775f9157e0');
INSERT INTO public.loose_keys VALUES (8, 'agents,stoichiometry', '\x288afc3b951fec77f8640b12b9c7622ecc036de546fd88a71f1a2392ecee17e3');
INSERT INTO public.loose_keys VALUES (9, 'agents,stoichiometry', '\x2c00f2e1d6c1acf5a21dbaee3b718281f4b43aba4a34051a145828914421f416');
INSERT INTO public.loose_keys VALUES (10, 'agents,stoichiometry', '\x3b019518186f7d342362ed4eb7561150dc6ec447b879f5dfba548eedb3ecdc57');
INSERT INTO public.loose_keys VALUES (11, 'agents,stoichiometry', '\x40802f5ae257466b6100a4eacd9de8ef90d7a22a9a62f1b94be501016af779a4');
INSERT INTO public.loose_keys VALUES (12, 'agents,stoichiometry', '\x414d75ebbe14456899013e998c3aae646c2dcc2bfaf6dd370aebaadabeed2711');
INSERT INTO public.loose_keys VALUES (13, 'agents,stoichiometry', '\x44123e7d227d8e18a3f44565801ea0084b0963fc0981aabeb6c218d42185fd45');
INSERT INTO public.loose_keys VALUES (14, 'agents,stoichiometry', '\x5c62418b89921fc471914539a77f1f25960a4b9aef39533f8af60e6eadffe503');
INSERT INTO public.loose_keys VALUES (15, 'agents,stoichiometry', '\x5f4a647ceea5af38801218526b2bbd95b7bacab179dc75bea585aef87c8419dd');
INSERT INTO public.loose_keys VALUES (16, 'agents,stoichiometry', '\x61025199b5de9c5f95f0df709edd84cc5d6d17a89a2defdf2a59122eeaf93eeb');
INSERT INTO public.loose_keys VALUES (17, 'agents,stoichiometry', '\x65954ba56699e9c0fcf3bdb8b43e3f0c92f6388efcc7b2eb1fd67d8dea16b6b7');
INSERT INTO public.loose_keys VALUES (18, 'agents,stoichiometry', '\x735c556ed3eb9873aaac1c52a5fb1ecc618a5fe8343c1fe28c8bb1472f038263');
INSERT INTO public.loose_keys VALUES (19, 'agents,stoichiometry', '\x7a2526248633873b10dacf2003fd96d9adf701fe93d41e4146d04b1a4927211e');
INSERT INTO public.loose_keys VALUES (20, 'agents,stoichiometry', '\x7b6994b43b24a7740288f2049ee4e8896aa79e9641c116286ba428626a1b7050');
INSERT INTO public.loose_keys VALUES (21, 'agents,stoichiometry', '\x92ccd0caf15859d4c5100e3c46bb3da209e26441451a5c83d25b1849daae449f');
INSERT INTO public.loose_keys VALUES (22, 'agents,stoichiometry', '\x9491037aab09954d71cf7b63d86548a321477f8fff8bf66686c7548b059c7fce');
INSERT INTO public.loose_keys VALUES (23, 'agents,stoichiometry', '\x9b45f1202197ecfebdb4a7ede90338c347ddd9a6055e32f12543b2357abf5eea');
INSERT INTO public.loose_keys VALUES (24, 'agents,stoichiometry', '\x9b62351333ba3f3735561774c5f5662735a6f7e0a8b8c60b1328f700e8c086e8');
INSERT INTO public.loose_keys VALUES (25, 'agents,stoichiometry', '\x9d060376d5fb9a3487ce1d88cc9b68777a0067d50a8f34e862dd817e324a5ca5');
INSERT INTO public.loose_keys VALUES (26, 'agents,stoichiometry', '\xab2cf6ab54b4f5fb59c983e7185a1acf23b69c8785478b2084a80bec0a91fbb9');
INSERT INTO public.loose_keys VALUES (27, 'agents,stoichiometry', '\xaeb48c4c73a880654a723635fe0e1d48e5293fff71b3b9cff10dd76437245168');
INSERT INTO public.loose_keys VALUES (28, 'agents,stoichiometry', '\xb1a447922df05d58018978d23503c150e0fd6adb85564b8d45e44b77331f74a3');
INSERT INTO public.loose_keys VALUES (29, 'agents,stoichiometry', '\xb80a6f4eaf4cb663b577597cc8b49730e4697e433e1c989a1bdac70edc16141a');
INSERT INTO public.loose_keys VALUES (30, 'agents,stoichiometry', '\x92ccd0caf15859d4c5100e3c46bb3da209e26441451a5c83d25b1849daae449f');
INSERT INTO public.loose_keys VALUES (31, 'agents,stoichiometry', '\xcbfbfb3b0870f57c0b943694c33673fc5dae65e6023fe32db7cddaecb97d12e8');
INSERT INTO public.loose_keys VALUES (32, 'agents,stoichiometry', '\xcdfd4c0fd678263b63d2f515f605028a758c0a6ee496aa28e30ccbc7ad07e0d6');
INSERT INTO public.loose_keys VALUES (33, 'agents,stoichiometry', '\xce8f64b2bbf7a306f52fe66257a31526fa7b7aa0f517b08a27756e5f79b9e9d1');
INSERT INTO public.loose_keys VALUES (34, 'agents,stoichiometry', '\xcf73697caf261a46a4ce405b3e833d54ac848b93558bf5855e57e581a9092cbb');
INSERT INTO public.loose_keys VALUES (35, 'agents,stoichiometry', '\xdbac33b06c52732a5d39da6e576dd250ef73fe6dff54a5c9772738929b18185e');
INSERT INTO public.loose_keys VALUES (36, 'agents,stoichiometry', '\xe9ccc704e1c265713299ddeafa529c3234770b93db6f0a489272e2db117b2f4f');
INSERT INTO public.loose_keys VALUES (37, 'agents,stoichiometry', '\xedea7e7b4edaa3d908eea740238868d1305593859489cf4d7dde7dc9512602fd');
INSERT INTO public.loose_keys VALUES (38, 'agents,stoichiometry', '\xee5eea988841bb197c5d77798ce7dae77efc04806a065d6af05d2464bcd9eb8f');
INSERT INTO public.loose_keys VALUES (39, 'agents,stoichiometry', '\xf6fc89a028500f44e2301a700f1be65e371556051a332b49cc0a160273e6e3c4');
INSERT INTO public.loose_keys VALUES (40, 'agents,stoichiometry', '\xd36e80be1ab011862bc04cae4b799ffc8196a4e0fdfc787fd1da8a35dcb6afcd');
INSERT INTO public.loose_keys VALUES (41, 'agents,stoichiometry', '\x969c4c97d17077887999bf6211b70e22e9031dc7921939199766c1ca6b492f90');
INSERT INTO public.loose_keys VALUES (42, 'agents,stoichiometry', '\x30976a44df65cbb731a617cde1d9e90253ebd3984e6f4fa54d72d32a943bef38');
INSERT INTO public.loose_keys VALUES (43, 'agents,stoichiometry', '\xc1bfde635e7085ca00ae0982e000c31ce42464b42c77733d5a44a1baab31f648');
INSERT INTO public.loose_keys VALUES (45, 'agents,stoichiometry', '\x9c29ba0249d8d63f00051d8ecc0437dac99fc3a15d7551fb95f3f80e03e4eea0');
INSERT INTO public.loose_keys VALUES (46, 'agents,stoichiometry', '\x45b0df8d31a59aa27d1d580f341ebb8465b8e6ea3bb793cc3e553ebbbc6453e8');
INSERT INTO public.loose_keys VALUES (47, 'agents,stoichiometry', '\xd251466af4d93d1c366ae8888f5ad19d32c073c0985f292e5f006349707047c6');
INSERT INTO public.loosenings VALUES ('inchikey', 46);
INSERT INTO public.loosenings VALUES ('stereo', 47);
INSERT INTO public.loosenings VALUES ('stereo,tautomers,salts', 47);
INSERT INTO public.loosenings VALUES ('direction', 47);
INSERT INTO public.loosenings VALUES ('counterions,charges', 47);
INSERT INTO public.loosenings VALUES ('stereo,prototropy', 47);
INSERT INTO public.loosenings VALUES ('metals', 47);
INSERT INTO public.loosenings VALUES ('frame', 47);
INSERT INTO public.loosenings VALUES ('agents,stoichiometry', 47);
INSERT INTO public.record_tags VALUES (390000000006, 'peak 1');
INSERT INTO public.records VALUES (10000000001, 15, 1, 'D-alanine', NULL, '\x01030100020405', '\x435b434040485d284e2943283d4f294f20442d616c616e696e65');
INSERT INTO public.records VALUES (10000000002, 4, 2, 'salt', NULL, '\x0104020301050600', '\x436c2e4e4328432943283d4f294f2073616c74');
INSERT INTO public.records VALUES (10000000004, 27, 4, 'amines:4', NULL, '\x01050400020301', '\x6331636363636331');
INSERT INTO public.records VALUES (20000000001, 14, 1, 'arcs', NULL, '\x010201', '\x2a566572746963657320320a31202261220a32202262220a2a417263730a312032');
INSERT INTO public.records VALUES (30000000001, 6, 1, 'binds', NULL, '\x01020301', '\x3120707020322033');
INSERT INTO public.records VALUES (40000000001, 20, 1, 'coloured', NULL, '\x01030201', '\x702065646765203320320a6e203120350a65203120320a6520322033');
INSERT INTO public.records VALUES (50000000001, 3, 1, 'counted', NULL, '\x010403000201', '\x3520350a3020310a3120320a3220330a3320340a342030');
INSERT INTO public.records VALUES (60000000001, 7, 1, 'design', NULL, '\x010302050104', '\x25254d61747269784d61726b6574206d617472697820636f6f7264696e617465207061747465726e2067656e6572616c0a32203320320a3120320a322033');
INSERT INTO public.records VALUES (70000000001, 17, 1, 'fan', NULL, '\x0103010002', '\x30203120320a3120322033');
INSERT INTO public.records VALUES (80000000001, 35, 1, 'ketone', NULL, '\x0101000203', '\x43432843293d4f206b65746f6e65');
INSERT INTO public.records VALUES (80000000002, 8, 2, 'enol', NULL, '\x0101030002', '\x4343284f293d4320656e6f6c');
INSERT INTO public.records VALUES (80000000003, 24, 3, 'bonded', NULL, '\x010203040100', '\x5b4e615d4f432843293d4f20626f6e646564');
INSERT INTO public.records VALUES (80000000004, 12, 4, 'acid', NULL, '\x0101000302', '\x4343284f293d4f2061636964');
INSERT INTO public.records VALUES (80000000005, 13, 5, 'forms:5', NULL, '\x0100030201', '\x46436c28462946');
INSERT INTO public.records VALUES (90000000001, 11, 1, 'frame', NULL, '\x00730162730163730161', '\x2c612c622c630a612c302c312c310a622c312c302c300a632c312c302c30');
INSERT INTO public.records VALUES (100000000001, 11, 1, 'genes', NULL, '\x00730454503533730341544d73044d444d32', '\x47656e6520412c47656e6520420a545035332c4d444d320a4d444d322c41544d');
INSERT INTO public.records VALUES (110000000001, 34, 1, 'gephi', NULL, '\x01030201', '\x7b226e6f6465732e637376223a202249642c4c6162656c5c6e312c615c6e322c625c6e332c63222c202265646765732e637376223a2022536f757263652c5461726765745c6e312c32227d');
INSERT INTO public.records VALUES (120000000001, 10, 1, 'links:1', NULL, '\x00690102730178', '\x7b226e6f646573223a205b7b226964223a202278227d2c207b226964223a20327d5d2c20226c696e6b73223a205b7b22736f75726365223a202278222c2022746172676574223a20327d5d7d');
INSERT INTO public.records VALUES (130000000001, 16, 1, 'matrix', NULL, '\x010201', '\x25254d61747269784d61726b6574206d617472697820636f6f7264696e617465207265616c2067656e6572616c0a32203220310a31203220302e35');
INSERT INTO public.records VALUES (140000000001, 5, 1, 'matrix', NULL, '\x010100', '\x934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028322c2032292c207d202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000000000000020000000000000002000000000000000000000000000000');
INSERT INTO public.records VALUES (150000000001, 23, 1, '0', NULL, '\x010001', '\x74202320300a76203020310a76203120320a65203020312033');
INSERT INTO public.records VALUES (160000000001, 38, 1, 'from-inchi', NULL, '\x01010002', '\x496e4368493d31532f433248364f2f63312d322d332f6833482c3248322c3148332066726f6d2d696e636869');
INSERT INTO public.records VALUES (170000000001, 10, 1, 'PAIR:1', NULL, '\x010201', '\x7b226e6f646573223a5b312c325d2c2241223a5b5b312c325d2c5b322c315d5d7d');
INSERT INTO public.records VALUES (180000000001, 10, 1, 'path', NULL, '\x00730131730130', '\x3c676578663e3c67726170683e3c6e6f6465733e3c6e6f64652069643d2230222f3e3c6e6f64652069643d2231222f3e3c2f6e6f6465733e3c65646765733e3c6564676520736f757263653d223022207461726765743d2231222f3e3c2f65646765733e3c2f67726170683e3c2f676578663e');
INSERT INTO public.records VALUES (190000000001, 11, 2, 'path', NULL, '\x00730130730132730131', '\x3c6772617068206564676564656661756c743d22756e6469726563746564223e0a202020203c6e6f64652069643d223022202f3e0a202020203c6e6f64652069643d223122202f3e0a202020203c6e6f64652069643d223222202f3e0a202020203c6564676520736f757263653d223022207461726765743d223122202f3e0a202020203c6564676520736f757263653d223122207461726765743d223222202f3e0a20203c2f67726170683e');
INSERT INTO public.records VALUES (200000000001, 31, 1, 'ring', NULL, '\x00730162730163730161', '\x64696772617068207b2061202d3e2062202d3e2063202d3e2061207d');
INSERT INTO public.records VALUES (210000000001, 33, 1, 'ring', NULL, '\x0073037633357303763336730376333473037633377303763333730376333873037633327303763339730376333173037634307303763330730376343173037632397303763432730376323873037634337303763237730376343473037632367303763435730376323573037634367303763234730376343773037632337303763438730376323273037634397303763231730376353073037632307303763531730376313973037635327303763138730376353373037631377303763534730376313673037635357303763135730376353673037631347303763537730376313373037635387303763132730376353973037631317303763630730376313073037636317302763973037636327302763873037636337302763773037636347302763673037636357302763573037636367302763473037636377302763373037636387302763273037636397302763173027630', '\x00785e15d1599503410c03c0ff413110d2be922566fc5b0d40f52c6b3fef9e67cfbbf16cbc9bcfe6bbf56cbddbcff6bbf3ecbcfb7df6fbeeefd9dfbb7fcffe497dc46efac6e50fe0100ee2300ee4500ee6700ee8900eeab00eecd00eeef08217bce0c5bde71ec40b5ef08217bce0052f78c10b5ef08217bce0052f79c94b5ef29297b7e1adc84b5ef29297bce4252f79c94b5ef29297bce215af78c52b5ef18a57f767f769bce215af78c52b5ef18a57bce215af79cd6b5ef39ad7bce635af797d57b833f09ad7bce635af79cd6b5ef38637bce10d6f78c31bdef08637bce1cdddf50ecb1bdef08637bce10deff30f205680d5');
INSERT INTO public.records VALUES (220000000001, 39, 1, 'small:1', NULL, '\x010401030200', '\x2644493f414f3f');
INSERT INTO public.records VALUES (230000000001, 28, 1, 'small:1', NULL, '\x0109070604050208030001', '\x49686541404755416f');
INSERT INTO public.records VALUES (230000000002, 22, 2, 'small:2', NULL, '\x01020100', '\x4277');
INSERT INTO public.records VALUES (240000000001, 9, 1, 'small:1', NULL, '\x0104030605020100', '\x3a466140785e');
INSERT INTO public.records VALUES (250000000001, 19, 1, 'square', NULL, '\x0103010200', '\x6e3d3420670a303a203120333b0a313a20323b0a323a20332e');
INSERT INTO public.records VALUES (260000000001, 19, 1, 'square', NULL, '\x0104020301', '\x3420340a3220340a3120330a3220340a312033');
INSERT INTO public.records VALUES (270000000001, 26, 1, 'star', NULL, '\x0101030200', '\x00785e4b2f4a2cc85088e65250c8cb4f49053314143253140cc08c9cc4a4d41c05250325202f16438d21b21a43ec6a8c90d5186157638cacc618a62635251de69ee2fcd2a2e454a89b4a128bd2534b144096839c444019c87e2294819c10cb150b002f9d3fca');
INSERT INTO public.records VALUES (280000000001, 21, 1, 'step', NULL, '\x0102000301', '\x00785e53098af0e3e25200832017efcc1210c71088b8547cfd7da0326009881a10307201891b81d51960459696960a614606060660930df4802ca0422c2c6790206e04b5006c8aa19e91a525d414735314f3fcf19b027429c80e88c7a0cee6f2555070f57319c6be04f91aea4b00657a4d4a');
INSERT INTO public.records VALUES (290000000001, 21, 3, 'steps:1', '{"yield":"80"}', '\x0102000301', '\x00785e530972f30de152098af0e3e25200832017efcc1210c71088b8547cfd7da0326009881a10307201891b81d51960459696960a614606060660930df4802ca0422c2c6790206e04b5006c8aa19e91a525d414735314f3fcf19b027429c80e88c7a0cee6f2555070f57319c6be04f91aee4b9790c8005785caccd49c142e1517c790505f050b03006eeb54cd');
INSERT INTO public.records VALUES (300000000001, 21, 1, 'bare', NULL, '\x0102000301', '\x434f3e3e433d4f2062617265');
INSERT INTO public.records VALUES (300000000002, 2, 2, 'catalysed', NULL, '\x010401030002', '\x4f433e5b50745d3e4f3d4320636174616c79736564');
INSERT INTO public.records VALUES (300000000003, 25, 3, 'reverse', NULL, '\x0100020103', '\x433d4f3e3e434f2072657665727365');
INSERT INTO public.records VALUES (300000000004, 30, 4, 'twice', NULL, '\x01040500010203', '\x434f2e434f3e3e433d4f207477696365');
INSERT INTO public.records VALUES (310000000001, 38, 2, 'a; b', '{"lot":"007"}', '\x01010200', '\x22613b2062223b4f43433b303037');
INSERT INTO public.records VALUES (310000000002, 38, 3, 'ethanol', '{"lot":"\ud83e\uddea"}', '\x01010002', '\x657468616e6f6c3b43434f3bf09fa7aa');
INSERT INTO public.records VALUES (320000000001, 36, 1, 'a', '{"lot":1}', '\x01010002', '\x7b22736d696c6573223a22434353222c226e616d65223a2261222c226c6f74223a317d');
INSERT INTO public.records VALUES (320000000002, 36, 2, 'b', NULL, '\x01010200', '\x7b22736d696c6573223a22534343222c226e616d65223a2262227d');
INSERT INTO public.records VALUES (330000000001, 18, 1, 'one', NULL, '\x010004010203', '\x2a43434f2a206f6e65');
INSERT INTO public.records VALUES (330000000002, 37, 2, 'shifted', NULL, '\x010204030001', '\x2a434f432a2073686966746564');
INSERT INTO public.records VALUES (330000000003, 29, 3, 'bonded', NULL, '\x01000102', '\x435b4d675d427220626f6e646564');
INSERT INTO public.records VALUES (330000000004, 1, 4, 'ionic', NULL, '\x01000102', '\x5b4348332d5d2e5b4d672b325d2e5b42722d5d20696f6e6963');
INSERT INTO public.records VALUES (340000000001, 32, 1, 'L-alanine', '{"price":"1.50"}', '\x01030100020405', '\x00785e9d524d0bc2300cbdf757e40facb499fb08c82ece933ac183f7213b0c640cf1ffe36b10753ab05a72c84bd3c7cb4bb7497b6e877ee80c8573a837fd55333d5c1bd473a28cc8cd8688d0919d73fade5964689cc956a1f83594c55b16b9b314d984ef2f16b63c6569e2b5b0cda4f4e84f3e66fb41cb93c55b487975681faf25b5a514410b7c7ef3259a8561af460eab015205617b008b07408695a3146e00f005b46d47b46e6a53d172bcf4a7ae32611e73035d3e5cf2');
INSERT INTO public.records VALUES (350000000001, 40, NULL, 'nul￿0000 and ''quotes''', '{"nan":NaN,"list":[1,null]}', '\x007406690101690102730161', '\x67726170680a0c007301617406690101690102070203010100010000010100020c300066083ff8000000000000083000620179730178');
INSERT INTO public.records VALUES (350000000002, 41, NULL, 'from RDKit', NULL, '\x0102010003', '\x72646b69740a373736743367414141414151414141414241414141414141414141454141414141774141414941424351416741414141415159416141414141414d44415159416141414141414d4441516b41494141414141454c4141454542414543436749444167414441674d45424549414141414151415141414141414141414146673d3d');
INSERT INTO public.records VALUES (360000000001, 42, NULL, 'allene', NULL, '\x010203010004', '\x736d696c65730a46433d5b43405d3d4346');
INSERT INTO public.records VALUES (360000000002, 43, NULL, 'objects:2', NULL, '\x0100', '\x736d696c65730a4e');
INSERT INTO public.records VALUES (370000000001, 45, 1, 'mapped', NULL, '\x0102000301', '\x00785e53098af0e3e25200832017efcc1210c71088b8547cfd7da0326009881a10307201891b81d51960459696960a614606060660930df4802ca0422c2c6790206e04b5006c8aa19e91a525d414735314f3fcf19b027429c80e88c7a0cee6f2555070f57319c6be04f91aea4b00657a4d4a');
INSERT INTO public.records VALUES (380000000001, 46, 1, 'racemate', NULL, '\x01030100020405', '\x00785e9d52410ec2300cbbf715fe00519bd16d39534e882171e00fdcf9bf7023c4184ca250e510a796e53a0da8e75c0ed79b777eb48400f44006e26a99192e1a63248f046147e24ab7abc3afe52a49d4eca132e485de5f2a2aba5499dabda8641b13f99b8fb7fde0655649422baf099ddabd7432da50bd30e7b75c9a5594f17af58c9aa07350b747b07d02765c3947f586805fc06947603f953b644555d4');
INSERT INTO public.records VALUES (390000000001, 38, NULL, 'registered:1', NULL, '\x01010002', '\x736d696c65730a43434f');
INSERT INTO public.records VALUES (390000000002, 47, NULL, 'registered:2', NULL, '\x0101000203', '\x736d696c65730a43434e2e436c');
INSERT INTO public.records VALUES (390000000003, 21, NULL, 'registered:3', NULL, '\x0102000301', '\x7265616374696f6e0a434f3e3e433d4f');
INSERT INTO public.records VALUES (390000000004, 10, NULL, 'registered:4', NULL, '\x010100', '\x67726170680a0301000100020101');
INSERT INTO public.records VALUES (390000000005, 32, NULL, 'registered:5', NULL, '\x01030100020405', '\x00785e9d52310ec2300cdcf30a7f802871495bcf84095124061e0013a2a80bff57cf16020a9508581e7c8e73ba9c731dfa633f9c2ece91c63e6fce37ab2c386bbf264a44613645840e1c42b0fbc1a3c2e04cb5d2e6d73496e859e4ced2a409df5f2cec79cad2956b619fa48d985f7cbced072d4f96e821e5d5a15db996cab7d2a816f8fce64b310bc35ecb1a56035406747b00cb07408595a3a52700f80236b6255a77d98d1e6b593b');
INSERT INTO public.records VALUES (390000000006, 38, NULL, 'registered:6', NULL, '\x01010002', '\x736d696c65730a43434f');
INSERT INTO public.registrations VALUES (1, 'GRP-000001', '', '2026-12-24T19:32:20Z', NULL, '\xee5eea988841bb197c5d77798ce7dae77efc04806a065d6af05d2464bcd9eb8f', '\xee5eea988841bb197c5d77798ce7dae77efc04806a065d6af05d2464bcd9eb8f', '\x080302062001063001081001010200', 3, NULL, '\x736d696c65730a43434f');
INSERT INTO public.registrations VALUES (3, 'GRP-000003', '', '2026-12-24T19:32:20Z', NULL, '\x92ccd0caf15859d4c5100e3c46bb3da209e26441451a5c83d25b1849daae449f', '\x92ccd0caf15859d4c5100e3c46bb3da209e26441451a5c83d25b1849daae449f', '\x18040206200201063000010800020108100001030400', 3, NULL, '\x7265616374696f6e0a434f3e3e433d4f');
INSERT INTO public.registrations VALUES (4, 'GRP-000004', '', '2026-12-24T19:32:20Z', NULL, '\x3b019518186f7d342362ed4eb7561150dc6ec447b879f5dfba548eedb3ecdc57', '\x3b019518186f7d342362ed4eb7561150dc6ec447b879f5dfba548eedb3ecdc57', '\x00020101', 3, NULL, '\x67726170680a0301000100020101');
INSERT INTO public.registrations VALUES (5, 'GRP-000005', '', '2026-12-24T19:32:20Z', NULL, '\xcdfd4c0fd678263b63d2f515f605028a758c0a6ee496aa28e30ccbc7ad07e0d6', '\x30099dcbceb6ef70f00c23bea87a38e6041008976662e464185dd005050eb1fd', '\x08060506000106100106300107200108000108100101030303050100000402030605', 3, NULL, '\x00785e9d52310ec2300cdcf30a7f802871495bcf84095124061e0013a2a80bff57cf16020a9508581e7c8e73ba9c731dfa633f9c2ece91c63e6fce37ab2c386bbf264a44613645840e1c42b0fbc1a3c2e04cb5d2e6d73496e859e4ced2a409df5f2cec79cad2956b619fa48d985f7cbced072d4f96e821e5d5a15db996cab7d2a816f8fce64b310bc35ecb1a56035406747b00cb07408595a3a52700f80236b6255a77d98d1e6b593b');
INSERT INTO public.registrations VALUES (6, 'GRP-000006', 'peak 1', '2026-12-24T19:32:20Z', NULL, '\xee5eea988841bb197c5d77798ce7dae77efc04806a065d6af05d2464bcd9eb8f', '\xee5eea988841bb197c5d77798ce7dae77efc04806a065d6af05d2464bcd9eb8f', '\x080302062001063001081001010200', 3, NULL, '\x736d696c65730a43434f');
INSERT INTO public.registrations VALUES (7, 'GRP-000007', '', '2026-12-24T19:32:20Z', NULL, '\x13418c4bf6f2f0d120cd969fd310c90e3f2fdaa991a013c033c61667fce71465', '\x13418c4bf6f2f0d120cd969fd310c90e3f2fdaa991a013c033c61667fce71465', '\x0801000f300100', 3, NULL, '\x736d696c65730a50');
INSERT INTO public.registrations VALUES (2, 'GRP-000002', '', '2026-12-24T19:32:20Z', 'GRP-000001', '\xd251466af4d93d1c366ae8888f5ad19d32c073c0985f292e5f006349707047c6', '\x3380cf44cd965ed531f6458ba8cea7ca67d8dd58d34aad0959194b6aa4d28834', '\x080402062001063001072001111001010200', 3, NULL, '\x736d696c65730a43434e2e436c');
INSERT INTO public.rejects VALUES (10000000003, 3, 'broken', NULL, 'the SMILES ''C1C'' is not valid: a ring is never closed', false, '\x4331432062726f6b656e');
INSERT INTO public.rejects VALUES (360000000003, NULL, 'objects:3', NULL, 'the SMILES ''C('' has unbalanced brackets', false, '\x736d696c65730a4328');
INSERT INTO public.rejects VALUES (360000000004, NULL, 'objects:4', NULL, 'the value is missing', false, '\x756e757361626c650a7468652076616c7565206973206d697373696e670a');
INSERT INTO public.rejects VALUES (400000000001, NULL, 'slow:1', NULL, 'timed out after 0.5 s', true, '\x736d696c65730a4343434343434343434343');
INSERT INTO public.settings VALUES ('scheme', 'dvicl-1');
INSERT INTO public.settings VALUES ('readers', '3');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @1', '3');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @2', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @3', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @4', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @5', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @6', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @7', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @8', '5');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @9', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @10', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @11', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @12', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @13', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @14', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @15', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @16', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @17', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @18', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @19', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @20', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @21', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @22', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @23', '2');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @24', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @25', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @26', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @27', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @28', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @29', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @30', '4');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @31', '2');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @32', '2');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @33', '4');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @34', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @36', '2');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @35', '3');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @37', '1');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @38', '1');
INSERT INTO public.settings VALUES ('id prefix', 'GRP');
INSERT INTO public.settings VALUES ('last id GRP', '7');
INSERT INTO public.settings VALUES ('readers 3 dvicl-1 @39', '7');
INSERT INTO public.sources VALUES (1, 'amines.smi', '\x054aee729dcf3e6b3cd5ca7e162c93f85b1796e6b5087372dfa87daf0fa0dee8', '\x3dca26bae5a4edea111a13c8804fddd1f1ba42e348010b6a1faa2702b1810798', '{"format": "smiles", "header": "", "settings": {}, "simple": false}');
INSERT INTO public.sources VALUES (2, 'arcs.net', '\x3ccf4907676468bcb759ad56323c844dd50f56653e9805ef37328b0597fd2fbc', '\xed19ac4517f196d79c969db1f50233cfe3813eed96192b8130998516f22195c8', '{"format": "pajek", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (3, 'binds.sif', '\x48b4f1c059ca3c717966e8b8f8fbbe6297636253a382322e050891abbfd5e781', '\x2defaa677bd50c3858b6ee692f0339144b7dcf4215c9c4680690a3ccc69cd574', '{"format": "sif", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (4, 'coloured.dimacs', '\x0497ba7d705a4f23801d0e32e4e5fbce4e00ff288c4fb0010b22b57e398b5f72', '\x999ed9c03263da097f528d35b1e3a6ed6ca63d7c802472dd37649e78bf649d8a', '{"format": "dimacs", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (5, 'counted.txt', '\xdb3a61d9752fd4fcd06334f49f9f0d381fd33fdee7bb40036e68fe38dec66988', '\xe80f595449a5d82700fd32f6b0d15c38cc46790eaa7cd126840a70455e0e12d6', '{"format": "edgelist", "header": "", "settings": {"columns": [], "delimiter": " ", "directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "ends": [0, 1], "lines_before": 1, "stated_directed": false, "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (6, 'design.mtx', '\xd4cec29a6f08de4fbe9e8937641f39f3b93980173e2913000ccc0a28e1819f05', '\xd4e354d2cbcdc38d5401bf53ecd1d8310c6de34aee82416717ec244e9e00234c', '{"format": "mtx", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (7, 'fan.adjlist', '\xa770bcfadbbf5ccb69e84212a3e68e9c5b2a8403f50099ffeab7624e2f695587', '\x0267f7ffd15fb53200f3cfcfe8b447b641c3ad43d6987e206a94f8bcbffa2694', '{"format": "adjlist", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "given_delimiter": null, "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (8, 'forms.smi', '\xfc2db8b3142b7fdc24c82b135f8d0c6a381a5f274229f62c97a27fd457399c97', '\x28ecfe6889bce753302cc53ea97c11fa53aec9fb3a27586781570037cd2cc137', '{"format": "smiles", "header": "", "settings": {}, "simple": false}');
INSERT INTO public.sources VALUES (9, 'frame.csv', '\x9aabf6543b4e10548930dadd8ac159e930a707b61ca886fe4930e1849838c301', '\x45a29c7283116bb15374c4b6c207189da135a4eba5d7d6f8f52f27cec805bab9', '{"format": "matrix", "header": "", "settings": {"column_names": true, "delimiter": ",", "directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "row_names": true, "size": 3, "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (10, 'genes.csv', '\xe7182c76aa7e77588ab304f06d7e57ed1c8a6c2d34dfd432ad847f595a7184b9', '\xc3b9a2cab5ce853e7227f337ea1a3245d19b766b6ea519774b153e1f1e20cdea', '{"format": "edgelist", "header": "", "settings": {"columns": ["Gene A", "Gene B"], "delimiter": ",", "directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "ends": [0, 1], "lines_before": 1, "stated_directed": false, "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (11, 'gephi', '\x94653f38a6c4b83fced107702d287787b512e44fabd5aa5c92d842b23049df6b', '\x4dcb7040acf91f925dacb0f63513e2fdadc7cfa79d701d703b13834a79e74d39', '{"format": "tables", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (12, 'links.jsonl', '\x9ee661cdcbcf2c88aad7a9604ea5c850023e18c5ab112351c82369c846f0f306', '\x8319ce281ea2e7b7b8275d386ae979e9f68cdcfd53e2d2f244ffaaab9cf2c9f0', '{"format": "jsonl", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"]}, "simple": false}');
INSERT INTO public.sources VALUES (13, 'matrix.mtx', '\x3e3143c5a230b35d18e8dd09e8f78a72645dcaf5feca71979773189189d01db2', '\x8dcf941ff68f45d90d5a9e1283b592c99b4941193f4ceaeac2b8af11c41bbc3f', '{"format": "mtx", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (14, 'matrix.npy', '\x4405cf096544690aafff4c72dc9352a6316badcdd3d6ad236dd9e48152fa2ec3', '\x29806fb6608250700033d777b28ed9ae4ca54cee8390de70083f01ed8140c86a', '{"format": "npy", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (15, 'mined.gspan', '\x073bfe0744210314b083bef10d3f64ae655a03fb977b85c0f1edd9feb71350c1', '\x788276738658b7397718a0d85f587c1d5b4616610fe3a06eaadb5bf343287694', '{"format": "gspan", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"]}, "simple": false}');
INSERT INTO public.sources VALUES (16, 'named.inchi', '\x52c42035500f6120083ed7d69e2c86ad7243cb49cbe7ce32eabf765d287624e0', '\x4dcd39c2fe2d2a3343f3c196610c0c11b63a09b2ad4417b1619973743301dd71', '{"format": "smiles", "header": "", "settings": {}, "simple": false}');
INSERT INTO public.sources VALUES (17, 'pair/PAIR', '\x48e0baf1d2630e0a8732ef4d3844201ea517750a52d2716d97756a6a9d84dcb2', '\x849b66de37b85081fa0abc5f7c87eba6a020bdd5f4484e7bf5febc8f7026b8db', '{"format": "tu", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"]}, "simple": false}');
INSERT INTO public.sources VALUES (18, 'path.gexf', '\xabdcc4c3608e81c1be2b88e9cecc6c44565579b5e53b890eb212693c48ae6c10', '\x8a6f1c73719f534e96be2313a051c252a065c6977a994d447130e36f18fb5f98', '{"format": "gexf", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (19, 'path.graphml', '\xdec87f563810dc97c5821209df39d193ed4302c2fe3e65f623faec07018f99d2', '\x9223ebd4e80b58c60134d5c6f6e9bb31b2ddc173c40000e8348a4456f1d41cfd', '{"format": "graphml", "header": "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\" xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" xsi:schemaLocation=\"http://graphml.graphdrawing.org/xmlns http://graphml.graphdrawing.org/xmlns/1.0/graphml.xsd\">\n  ", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (20, 'ring.dot', '\x611cb4e1e72f38c3eeb1cd53e3b9abcb55f3955268b7fa5efa4eac76ebfe47ec', '\x7a56c330918db69635f807154657bd8dc75442895382e72ba52efef8b5ed632e', '{"format": "dot", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (21, 'ring.edges', '\xf924b8b99780b59eccb5df85bfd17b6233fdd125745379eb823e4638c39c4df8', '\x8f561500d89081a738b7be2904d7e9c51458fc693f9dbde76fa3b3f5734ace39', '{"format": "edgelist", "header": "", "settings": {"columns": [], "delimiter": " ", "directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "ends": [0, 1], "lines_before": 0, "stated_directed": false, "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (22, 'small.d6', '\x78ba75397a77928d1a4f84697639ed5ad0226e36eb021ff57319fe1634f7db57', '\xbbd80ba0d5340f0a7db93f79a344dccbbc801a66f0c64852bafc9ca471478fe1', '{"format": "graph6", "header": "", "settings": {}, "simple": false}');
INSERT INTO public.sources VALUES (23, 'small.g6', '\x86235ac24629e3a850b88c698c8eea2d17d8d7050a6c94c1c9f8b41102dc45ee', '\x5c2733ac29d6db75f10808e4140fc5d3e93823e68fa7102b53c94a8f9e2595a3', '{"format": "graph6", "header": "", "settings": {}, "simple": false}');
INSERT INTO public.sources VALUES (24, 'small.s6', '\x356f2f34963c4a98651ded9343e605050b012ae72846efdb1f6ec8dcea8aa714', '\x952990aa3145e8318e1d99982864b853952e5ead2f67061f0c39381c18f7be72', '{"format": "graph6", "header": "", "settings": {}, "simple": false}');
INSERT INTO public.sources VALUES (25, 'square.dre', '\x08a0b46bb7f70b7694d9f6573a3e9931f26c32dc3a28af6e22f35e443752d68e', '\x8250a3bd0a1f2f8e0e567f6afec6e6956ccb3af0cedade64bafdadc864f5194f', '{"format": "dreadnaut", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (26, 'square.graph', '\xa7e2d12f5bd5acd81bd2016d96877643b4c6d43a8b5937bf7f30793d15286af6', '\x82ec382711c5c9572a601a447f8897a967a3baa96fb177a5fef2bbb95574d9c8', '{"format": "metis", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["weight"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (27, 'star.gml', '\x0044c1c7bcbf42b65a443febb4f9353b9fb19763cd7b7a955e5887c6b10586ac', '\xb55430c01ece27f81314893842456dd6567e6b6fab285003e20fb395d14e2a82', '{"format": "gml", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (28, 'step.rxn', '\x525e1c036559a22fda0e0f2c27f4c9dc0c2396e48eabd7d2294e6606d9f16c08', '\x91aad2b538c596cee7139241157372578a5fd46cdf143ed7d59d21f58ae44972', '{"format": "rxn", "header": "", "settings": {"name": null, "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (29, 'steps.rdf', '\xfc49aa7cf12c9b0660cf4a3c567e42037c46640cfe9b385f0f02c3101bfdac72', '\x4212cd2a40189029ac9f99c1eee2501b6607cdf454c16ed3f5b56f1bbc263bcc', '{"format": "rdf", "header": "$RDFILE 1\n$DATM 1\n", "settings": {"name": null}, "simple": false}');
INSERT INTO public.sources VALUES (30, 'steps.smi', '\x59e3b427a21f1585e12a898d81c505c39102939a5c11e31c553f0c1a1853e4c9', '\x0d3fc9bbe16b9ad9e3bba0222b773a4abffeb8ac3c3595325c7421f324119208', '{"format": "smiles", "header": "", "settings": {}, "simple": false}');
INSERT INTO public.sources VALUES (31, 'table.csv', '\x6057617f301cb6628ffc72558989029eb3f4d756f03f94c0b56a3cabaa3f00e2', '\x6d654ab90616f73c1f3430a7c92ad782f6338ff943784460ee3884a09194ce9e', '{"format": "csv", "header": "name;smiles;lot\n", "settings": {"columns": ["name", "smiles", "lot"], "delimiter": ";", "name": 0, "structure": 1}, "simple": false}');
INSERT INTO public.sources VALUES (32, 'thiols.parquet', '\x10ff50241eebc3cbcc145f568619821dc66726c0c1ef383e982e1e475c23d528', '\xf6773c9dd8c4e6a882e4ad3a4fc95104827b945559381ebd4fba650d74cba75e', '{"format": "parquet", "header": "", "settings": {"columns": ["smiles", "name", "lot"], "name": 1, "schema": "/////9gAAAAQAAAAAAAKAAwABgAFAAgACgAAAAABBAAMAAAACAAIAAAABAAIAAAABAAAAAMAAAB4AAAAPAAAAAQAAACk////AAABAhAAAAAcAAAABAAAAAAAAAADAAAAbG90AAgADAAIAAcACAAAAAAAAAFAAAAA2P///wAAAQUQAAAAGAAAAAQAAAAAAAAABAAAAG5hbWUAAAAAyP///xAAFAAIAAYABwAMAAAAEAAQAAAAAAABBRAAAAAcAAAABAAAAAAAAAAGAAAAc21pbGVzAAAEAAQABAAAAAAAAAA=", "structure": 0}, "simple": false}');
INSERT INTO public.sources VALUES (33, 'units.smi', '\x243aabdc548a5c537c631fc9def74806b19f59866b441196ac1759f80338c7a7', '\xffd44933a8aa7f6c7f86773ef8ea8a04d2a598bf7331248bc34929d35c95608e', '{"format": "smiles", "header": "", "settings": {}, "simple": false}');
INSERT INTO public.sources VALUES (34, 'vendor.sdf', '\xa647cf9c59f082cb1b009d827c240eeddc46ac498ecc98a3b864c9489a92d25b', '\x554a3922aab522377bc5f1cdf327872e8bd00637c7965e7a61488353574cddf6', '{"format": "sdf", "header": "", "settings": {"name": null}, "simple": false}');
INSERT INTO public.sources VALUES (35, 'added', '\x66e7f92e669c677a43190df40e8db7a9e4572ef06162ee1ba41480488c04af2d', '\x', NULL);
INSERT INTO public.sources VALUES (36, 'objects', '\x07ab3b519c2bf847f6d59dccd51031ad1813dd76fae415cc25acc175b9288daa', '\x', NULL);
INSERT INTO public.sources VALUES (37, 'mapped.rxn', '\x2017b888cbcb1566c16b20d90f13720257e68b743c470e64223c38a43dd3e156', '\x0cd76ace597e03b7ea71d457fb5b72de60b57cb28f76d68c9dff5922034ecfab', '{"format": "rxn", "header": "", "settings": {"atom_maps": true, "name": null, "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (38, 'racemate.mol', '\xe77b31c90e069a67187999de23005983784f86b5699dfd56ea19d8198d03d0dd', '\xe7d30cbb3ff1b556d9780077a45e3d44cffa2dd014e5316fac10370506bbc596', '{"format": "sdf", "header": "", "settings": {"chiral_flag": true, "name": null, "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (39, 'registered', '\x8d01525b21d86eeae78412e3623f31ee99e3af1f53baa3dda483180832e3f427', '\x', NULL);
INSERT INTO public.sources VALUES (40, 'slow', '\x7cc3447848fb80a8b03a576a8db5bdf6459ce7dd445992f191df6ce215fddc69', '\x', NULL);
SELECT pg_catalog.setval('public.entries_id_seq', 48, true);
SELECT pg_catalog.setval('public.sources_id_seq', 40, true);
ALTER TABLE ONLY public.chunks
    ADD CONSTRAINT chunks_pkey PRIMARY KEY (source, start);
ALTER TABLE ONLY public.entries
    ADD CONSTRAINT entries_by_key UNIQUE (key);
ALTER TABLE ONLY public.entries
    ADD CONSTRAINT entries_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.graphindex_version
    ADD CONSTRAINT graphindex_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.loose_keys
    ADD CONSTRAINT loose_keys_pkey PRIMARY KEY (entry, words);
ALTER TABLE ONLY public.loosenings
    ADD CONSTRAINT loosenings_pkey PRIMARY KEY (words);
ALTER TABLE ONLY public.record_tags
    ADD CONSTRAINT record_tags_pkey PRIMARY KEY (record);
ALTER TABLE ONLY public.records
    ADD CONSTRAINT records_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.registered_layouts
    ADD CONSTRAINT registered_layouts_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.registrations
    ADD CONSTRAINT registrations_by_id UNIQUE (id);
ALTER TABLE ONLY public.registrations
    ADD CONSTRAINT registrations_pkey PRIMARY KEY ("position");
ALTER TABLE ONLY public.rejects
    ADD CONSTRAINT rejects_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.settings
    ADD CONSTRAINT settings_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.sources
    ADD CONSTRAINT sources_by_content UNIQUE (content, place);
ALTER TABLE ONLY public.sources
    ADD CONSTRAINT sources_pkey PRIMARY KEY (id);
CREATE INDEX loose_keys_by_key ON public.loose_keys USING btree (key);
CREATE INDEX records_by_entry ON public.records USING btree (entry);
CREATE INDEX records_by_name ON public.records USING btree (substr(name, 1, 200));
CREATE INDEX registrations_by_key ON public.registrations USING btree (key);
CREATE INDEX registrations_by_loose_key ON public.registrations USING btree (loose_key);
ALTER TABLE ONLY public.chunks
    ADD CONSTRAINT chunks_source_fkey FOREIGN KEY (source) REFERENCES public.sources(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.loose_keys
    ADD CONSTRAINT loose_keys_entry_fkey FOREIGN KEY (entry) REFERENCES public.entries(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.records
    ADD CONSTRAINT records_entry_fkey FOREIGN KEY (entry) REFERENCES public.entries(id) ON DELETE RESTRICT;
