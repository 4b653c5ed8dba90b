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
CREATE TABLE public.records (
    id bigint NOT NULL,
    entry bigint NOT NULL,
    line bigint,
    name text NOT NULL,
    properties text,
    labeling bytea NOT NULL,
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
INSERT INTO public.chunks VALUES (8, 0, 1);
INSERT INTO public.chunks VALUES (9, 0, 1);
INSERT INTO public.chunks VALUES (10, 0, 1);
INSERT INTO public.chunks VALUES (11, 0, 1);
INSERT INTO public.chunks VALUES (12, 0, 2);
INSERT INTO public.chunks VALUES (13, 0, 1);
INSERT INTO public.chunks VALUES (14, 0, 1);
INSERT INTO public.chunks VALUES (15, 0, 2);
INSERT INTO public.chunks VALUES (16, 0, 1);
INSERT INTO public.chunks VALUES (17, 0, 1);
INSERT INTO public.chunks VALUES (17, 1, 1);
INSERT INTO public.chunks VALUES (18, 0, 4);
INSERT INTO public.chunks VALUES (17, 2, 1);
INSERT INTO public.chunks VALUES (19, 0, 1);
INSERT INTO public.entries VALUES (1, '\x14ba0e51bcf104e185c473fc41bd35f3f0ab6b5e12e5a0133c312e6e52167fe7', '\x07061c00', '\x080705060001061001063001072001080001081001111001010303030500');
INSERT INTO public.entries VALUES (2, '\x2c00f2e1d6c1acf5a21dbaee3b718281f4b43aba4a34051a145828914421f416', '\x070609060900060d0000', '\x000704080b0601');
INSERT INTO public.entries VALUES (3, '\x3b019518186f7d342362ed4eb7561150dc6ec447b879f5dfba548eedb3ecdc57', '\x02060900', '\x00020101');
INSERT INTO public.entries VALUES (4, '\x40802f5ae257466b6100a4eacd9de8ef90d7a22a9a62f1b94be501016af779a4', '\x0306090400', '\x0003020301');
INSERT INTO public.entries VALUES (5, '\x5c62418b89921fc471914539a77f1f25960a4b9aef39533f8af60e6eadffe503', '\x02060800', '\x01020102');
INSERT INTO public.entries VALUES (6, '\x5f4a647ceea5af38801218526b2bbd95b7bacab179dc75bea585aef87c8419dd', '\x06061800', '\x08060506000106100106300107200108000108100101030303050100000402030506');
INSERT INTO public.entries VALUES (7, '\x61025199b5de9c5f95f0df709edd84cc5d6d17a89a2defdf2a59122eeaf93eeb', '\x02060800', '\x05020102000a66083fe0000000000000');
INSERT INTO public.entries VALUES (8, '\x7b6994b43b24a7740288f2049ee4e8896aa79e9641c116286ba428626a1b7050', '\x03060c00', '\x02030200020101010306690100690105');
INSERT INTO public.entries VALUES (9, '\x9491037aab09954d71cf7b63d86548a321477f8fff8bf66686c7548b059c7fce', '\x03060d00', '\x000303010201');
INSERT INTO public.entries VALUES (10, '\x9b45f1202197ecfebdb4a7ede90338c347ddd9a6055e32f12543b2357abf5eea', '\x02060800', '\x0602010001010101000669010169010203690103');
INSERT INTO public.entries VALUES (11, '\xab2cf6ab54b4f5fb59c983e7185a1acf23b69c8785478b2084a80bec0a91fbb9', '\x04060d0400', '\x000403060101');
INSERT INTO public.entries VALUES (12, '\xaeb48c4c73a880654a723635fe0e1d48e5293fff71b3b9cff10dd76437245168', '\x0607060006000000000000060101010101010601010200010006000001030203010c0102040102040504020105040600010203040506010004050203', '\x08060606100601020802040100');
INSERT INTO public.entries VALUES (13, '\xb1a447922df05d58018978d23503c150e0fd6adb85564b8d45e44b77331f74a3', '\x0a070a000a000000000000000000000a010101010101010101010f0101010101010001000001000100000f0000000101020403050603040205080178010406020306070809060302080906070802030405060708090803020504070609080901020304050607080909020301060907050408080001020304050809080100040502030908', '\x000a0f010203050507020602010501070303');
INSERT INTO public.entries VALUES (14, '\xcdfd4c0fd678263b63d2f515f605028a758c0a6ee496aa28e30ccbc7ad07e0d6', '\x06061800', '\x08060506000106100106300107200108000108100101030303050100000402030605');
INSERT INTO public.entries VALUES (15, '\xce8f64b2bbf7a306f52fe66257a31526fa7b7aa0f517b08a27756e5f79b9e9d1', '\x460746004600000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000460101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010146010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101004600000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f202122232425262728292a2b2c2d2e2f303132333435363738393a3b3c3d3e3f4041424344018c010102440102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f202122232425262728292a2b2c2d2e2f303132333435363738393a3b3c3d3e3f40414243444402010403060508070a090c0b0e0d100f12111413161518171a191c1b1e1d201f22212423262528272a292c2b2e2d302f32313433363538373a393c3b3e3d403f4241444346000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f202122232425262728292a2b2c2d2e2f303132333435363738393a3b3c3d3e3f40414243444546010003020504070609080b0a0d0c0f0e111013121514171619181b1a1d1c1f1e212023222524272629282b2a2d2c2f2e313033323534373639383b3a3d3c3f3e414043424544', '\x00464601020405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f202122232425262728292a2b2c2d2e2f303132333435363738393a3b3c3d3e3f4041424344454601');
INSERT INTO public.entries VALUES (16, '\xee5eea988841bb197c5d77798ce7dae77efc04806a065d6af05d2464bcd9eb8f', '\x03060c00', '\x080302062001063001081001010200');
INSERT INTO public.entries VALUES (17, '\xf6fc89a028500f44e2301a700f1be65e371556051a332b49cc0a160273e6e3c4', '\x0506040a080000', '\x0105040a010903');
INSERT INTO public.entries VALUES (18, '\xd36e80be1ab011862bc04cae4b799ffc8196a4e0fdfc787fd1da8a35dcb6afcd', '\x02060800', '\x070203000101010201000201000c300066083ff8000000000000083000620179730178');
INSERT INTO public.entries VALUES (19, '\x969c4c97d17077887999bf6211b70e22e9031dc7921939199766c1ca6b492f90', '\x040704000e00000101020203030404050506060e01010101000000000000000000001202010101010101010101010000000100000012010001000001020303020406080a0507090b010201010e000102030405060708090a0b0c0d0e010003020504070609080b0a0d0c', '\x080403061002090002010302010100030402060502');
INSERT INTO public.entries VALUES (20, '\x30976a44df65cbb731a617cde1d9e90253ebd3984e6f4fa54d72d32a943bef38', '\x050604070400000e00000101020203030404050506060e01010101000000000000000000001202010101010101010101010000000100000012010001000001020303020406080a0507090b010201010e000102030405060708090a0b0c0d0e010003020504070609080b0a0d0c', '\x08050406000106100209000201020503010200040502070602');
INSERT INTO public.entries VALUES (21, '\xc1bfde635e7085ca00ae0982e000c31ce42464b42c77733d5a44a1baab31f648', '\x0104', '\x08010007300100');
INSERT INTO public.graphindex_version VALUES ('0001');
INSERT INTO public.loose_keys VALUES (1, 'stereo', '\x14ba0e51bcf104e185c473fc41bd35f3f0ab6b5e12e5a0133c312e6e52167fe7');
INSERT INTO public.loose_keys VALUES (2, 'stereo', '\x2c00f2e1d6c1acf5a21dbaee3b718281f4b43aba4a34051a145828914421f416');
INSERT INTO public.loose_keys VALUES (3, 'stereo', '\x3b019518186f7d342362ed4eb7561150dc6ec447b879f5dfba548eedb3ecdc57');
INSERT INTO public.loose_keys VALUES (4, 'stereo', '\x40802f5ae257466b6100a4eacd9de8ef90d7a22a9a62f1b94be501016af779a4');
INSERT INTO public.loose_keys VALUES (5, 'stereo', '\x5c62418b89921fc471914539a77f1f25960a4b9aef39533f8af60e6eadffe503');
INSERT INTO public.loose_keys VALUES (6, 'stereo', '\x7b823adedc58060008e10d97a4d2359d66ebec1efa73cdaaf459ad2a49bafb9f');
INSERT INTO public.loose_keys VALUES (7, 'stereo', '\x61025199b5de9c5f95f0df709edd84cc5d6d17a89a2defdf2a59122eeaf93eeb');
INSERT INTO public.loose_keys VALUES (8, 'stereo', '\x7b6994b43b24a7740288f2049ee4e8896aa79e9641c116286ba428626a1b7050');
INSERT INTO public.loose_keys VALUES (9, 'stereo', '\x9491037aab09954d71cf7b63d86548a321477f8fff8bf66686c7548b059c7fce');
INSERT INTO public.loose_keys VALUES (10, 'stereo', '\x9b45f1202197ecfebdb4a7ede90338c347ddd9a6055e32f12543b2357abf5eea');
INSERT INTO public.loose_keys VALUES (11, 'stereo', '\xab2cf6ab54b4f5fb59c983e7185a1acf23b69c8785478b2084a80bec0a91fbb9');
INSERT INTO public.loose_keys VALUES (12, 'stereo', '\xaeb48c4c73a880654a723635fe0e1d48e5293fff71b3b9cff10dd76437245168');
INSERT INTO public.loose_keys VALUES (13, 'stereo', '\xb1a447922df05d58018978d23503c150e0fd6adb85564b8d45e44b77331f74a3');
INSERT INTO public.loose_keys VALUES (14, 'stereo', '\x7b823adedc58060008e10d97a4d2359d66ebec1efa73cdaaf459ad2a49bafb9f');
INSERT INTO public.loose_keys VALUES (15, 'stereo', '\xce8f64b2bbf7a306f52fe66257a31526fa7b7aa0f517b08a27756e5f79b9e9d1');
INSERT INTO public.loose_keys VALUES (16, 'stereo', '\xee5eea988841bb197c5d77798ce7dae77efc04806a065d6af05d2464bcd9eb8f');
INSERT INTO public.loose_keys VALUES (17, 'stereo', '\xf6fc89a028500f44e2301a700f1be65e371556051a332b49cc0a160273e6e3c4');
INSERT INTO public.loose_keys VALUES (18, 'stereo', '\xd36e80be1ab011862bc04cae4b799ffc8196a4e0fdfc787fd1da8a35dcb6afcd');
INSERT INTO public.loose_keys VALUES (19, 'stereo', '\x54575caf2df695f91f1050b765abf42bff78bf5592f7351df47a5af7ff2b3813');
INSERT INTO public.loose_keys VALUES (20, 'stereo', '\x20d535d30e144aa1e27f097348ed243153b07b367bdc52cd9f10019e64554ddb');
INSERT INTO public.loose_keys VALUES (21, 'stereo', '\xc1bfde635e7085ca00ae0982e000c31ce42464b42c77733d5a44a1baab31f648');
INSERT INTO public.loose_keys VALUES (1, 'stereo,tautomers,salts', '\x6e434f3da4a72927f54e4394604a16bc76da46b888935416b1e9066740d79afc');
INSERT INTO public.loose_keys VALUES (2, 'stereo,tautomers,salts', '\x2c00f2e1d6c1acf5a21dbaee3b718281f4b43aba4a34051a145828914421f416');
INSERT INTO public.loose_keys VALUES (3, 'stereo,tautomers,salts', '\x3b019518186f7d342362ed4eb7561150dc6ec447b879f5dfba548eedb3ecdc57');
INSERT INTO public.loose_keys VALUES (4, 'stereo,tautomers,salts', '\x40802f5ae257466b6100a4eacd9de8ef90d7a22a9a62f1b94be501016af779a4');
INSERT INTO public.loose_keys VALUES (5, 'stereo,tautomers,salts', '\x5c62418b89921fc471914539a77f1f25960a4b9aef39533f8af60e6eadffe503');
INSERT INTO public.loose_keys VALUES (6, 'stereo,tautomers,salts', '\x6e434f3da4a72927f54e4394604a16bc76da46b888935416b1e9066740d79afc');
INSERT INTO public.loose_keys VALUES (7, 'stereo,tautomers,salts', '\x61025199b5de9c5f95f0df709edd84cc5d6d17a89a2defdf2a59122eeaf93eeb');
INSERT INTO public.loose_keys VALUES (8, 'stereo,tautomers,salts', '\x7b6994b43b24a7740288f2049ee4e8896aa79e9641c116286ba428626a1b7050');
INSERT INTO public.loose_keys VALUES (9, 'stereo,tautomers,salts', '\x9491037aab09954d71cf7b63d86548a321477f8fff8bf66686c7548b059c7fce');
INSERT INTO public.loose_keys VALUES (10, 'stereo,tautomers,salts', '\x9b45f1202197ecfebdb4a7ede90338c347ddd9a6055e32f12543b2357abf5eea');
INSERT INTO public.loose_keys VALUES (11, 'stereo,tautomers,salts', '\xab2cf6ab54b4f5fb59c983e7185a1acf23b69c8785478b2084a80bec0a91fbb9');
INSERT INTO public.loose_keys VALUES (12, 'stereo,tautomers,salts', '\xaeb48c4c73a880654a723635fe0e1d48e5293fff71b3b9cff10dd76437245168');
INSERT INTO public.loose_keys VALUES (13, 'stereo,tautomers,salts', '\xb1a447922df05d58018978d23503c150e0fd6adb85564b8d45e44b77331f74a3');
INSERT INTO public.loose_keys VALUES (14, 'stereo,tautomers,salts', '\x6e434f3da4a72927f54e4394604a16bc76da46b888935416b1e9066740d79afc');
INSERT INTO public.loose_keys VALUES (15, 'stereo,tautomers,salts', '\xce8f64b2bbf7a306f52fe66257a31526fa7b7aa0f517b08a27756e5f79b9e9d1');
INSERT INTO public.loose_keys VALUES (16, 'stereo,tautomers,salts', '\xeba65b2a903617414d00775b41285560281e223996247dbc4ffa60bf783c2c92');
INSERT INTO public.loose_keys VALUES (17, 'stereo,tautomers,salts', '\xf6fc89a028500f44e2301a700f1be65e371556051a332b49cc0a160273e6e3c4');
INSERT INTO public.loose_keys VALUES (18, 'stereo,tautomers,salts', '\xd36e80be1ab011862bc04cae4b799ffc8196a4e0fdfc787fd1da8a35dcb6afcd');
INSERT INTO public.loose_keys VALUES (19, 'stereo,tautomers,salts', '\x54575caf2df695f91f1050b765abf42bff78bf5592f7351df47a5af7ff2b3813');
INSERT INTO public.loose_keys VALUES (20, 'stereo,tautomers,salts', '\x20d535d30e144aa1e27f097348ed243153b07b367bdc52cd9f10019e64554ddb');
INSERT INTO public.loose_keys VALUES (21, 'stereo,tautomers,salts', '\x3077eedac84b538d7afc66e7b23bd2a0ffe717838ac773c58f81be86511d21e0');
INSERT INTO public.loose_keys VALUES (1, 'direction', '\x14ba0e51bcf104e185c473fc41bd35f3f0ab6b5e12e5a0133c312e6e52167fe7');
INSERT INTO public.loose_keys VALUES (2, 'direction', '\x2c00f2e1d6c1acf5a21dbaee3b718281f4b43aba4a34051a145828914421f416');
INSERT INTO public.loose_keys VALUES (3, 'direction', '\x3b019518186f7d342362ed4eb7561150dc6ec447b879f5dfba548eedb3ecdc57');
INSERT INTO public.loose_keys VALUES (4, 'direction', '\x40802f5ae257466b6100a4eacd9de8ef90d7a22a9a62f1b94be501016af779a4');
INSERT INTO public.loose_keys VALUES (5, 'direction', '\x3b019518186f7d342362ed4eb7561150dc6ec447b879f5dfba548eedb3ecdc57');
INSERT INTO public.loose_keys VALUES (6, 'direction', '\x5f4a647ceea5af38801218526b2bbd95b7bacab179dc75bea585aef87c8419dd');
INSERT INTO public.loose_keys VALUES (7, 'direction', '\xa5e380ac1b368d741c866e9837a044d1fe19ee8263a7e51dfdcdb137c40373f3');
INSERT INTO public.loose_keys VALUES (8, 'direction', '\x7b6994b43b24a7740288f2049ee4e8896aa79e9641c116286ba428626a1b7050');
INSERT INTO public.loose_keys VALUES (9, 'direction', '\x9491037aab09954d71cf7b63d86548a321477f8fff8bf66686c7548b059c7fce');
INSERT INTO public.loose_keys VALUES (10, 'direction', '\x9b45f1202197ecfebdb4a7ede90338c347ddd9a6055e32f12543b2357abf5eea');
INSERT INTO public.loose_keys VALUES (11, 'direction', '\xab2cf6ab54b4f5fb59c983e7185a1acf23b69c8785478b2084a80bec0a91fbb9');
INSERT INTO public.loose_keys VALUES (12, 'direction', '\xaeb48c4c73a880654a723635fe0e1d48e5293fff71b3b9cff10dd76437245168');
INSERT INTO public.loose_keys VALUES (13, 'direction', '\xb1a447922df05d58018978d23503c150e0fd6adb85564b8d45e44b77331f74a3');
INSERT INTO public.loose_keys VALUES (14, 'direction', '\xcdfd4c0fd678263b63d2f515f605028a758c0a6ee496aa28e30ccbc7ad07e0d6');
INSERT INTO public.loose_keys VALUES (15, 'direction', '\xce8f64b2bbf7a306f52fe66257a31526fa7b7aa0f517b08a27756e5f79b9e9d1');
INSERT INTO public.loose_keys VALUES (16, 'direction', '\xee5eea988841bb197c5d77798ce7dae77efc04806a065d6af05d2464bcd9eb8f');
INSERT INTO public.loose_keys VALUES (17, 'direction', '\x9594eb2f00e5c8abb76fb69d979a0e0f3c89fdff9874c728da17690c0c2cab0e');
INSERT INTO public.loose_keys VALUES (18, 'direction', '\x31f051f9b68681cdaf51b2a05eac7c4e4e08a70270a1bb2edfa537cd720175fd');
INSERT INTO public.loose_keys VALUES (19, 'direction', '\x969c4c97d17077887999bf6211b70e22e9031dc7921939199766c1ca6b492f90');
INSERT INTO public.loose_keys VALUES (20, 'direction', '\x30976a44df65cbb731a617cde1d9e90253ebd3984e6f4fa54d72d32a943bef38');
INSERT INTO public.loose_keys VALUES (21, 'direction', '\xc1bfde635e7085ca00ae0982e000c31ce42464b42c77733d5a44a1baab31f648');
INSERT INTO public.loosenings VALUES ('stereo', 21);
INSERT INTO public.loosenings VALUES ('stereo,tautomers,salts', 21);
INSERT INTO public.loosenings VALUES ('direction', 21);
INSERT INTO public.records VALUES (10000000001, 6, 1, 'D-alanine', NULL, '\x01030100020405', '\x435b434040485d284e2943283d4f294f20442d616c616e696e65');
INSERT INTO public.records VALUES (10000000002, 1, 2, 'salt', NULL, '\x0104020301050600', '\x436c2e4e4328432943283d4f294f2073616c74');
INSERT INTO public.records VALUES (10000000004, 12, 4, 'amines:4', NULL, '\x01050400020301', '\x6331636363636331');
INSERT INTO public.records VALUES (20000000001, 5, 1, 'arcs', NULL, '\x010201', '\x2a566572746963657320320a31202261220a32202262220a2a417263730a312032');
INSERT INTO public.records VALUES (30000000001, 8, 1, 'coloured', NULL, '\x01030201', '\x702065646765203320320a6e203120350a65203120320a6520322033');
INSERT INTO public.records VALUES (40000000001, 3, 1, 'links:1', NULL, '\x00690102730178', '\x7b226e6f646573223a205b7b226964223a202278227d2c207b226964223a20327d5d2c20226c696e6b73223a205b7b22736f75726365223a202278222c2022746172676574223a20327d5d7d');
INSERT INTO public.records VALUES (50000000001, 7, 1, 'matrix', NULL, '\x010201', '\x25254d61747269784d61726b6574206d617472697820636f6f7264696e617465207265616c2067656e6572616c0a32203220310a31203220302e35');
INSERT INTO public.records VALUES (60000000001, 10, 1, '0', NULL, '\x010001', '\x74202320300a76203020310a76203120320a65203020312033');
INSERT INTO public.records VALUES (70000000001, 16, 1, 'from-inchi', NULL, '\x01010002', '\x496e4368493d31532f433248364f2f63312d322d332f6833482c3248322c3148332066726f6d2d696e636869');
INSERT INTO public.records VALUES (80000000001, 3, 1, 'PAIR:1', NULL, '\x010201', '\x7b226e6f646573223a5b312c325d2c2241223a5b5b312c325d2c5b322c315d5d7d');
INSERT INTO public.records VALUES (90000000001, 4, 2, 'path', NULL, '\x00730130730132730131', '\x3c6772617068206564676564656661756c743d22756e6469726563746564223e0a202020203c6e6f64652069643d223022202f3e0a202020203c6e6f64652069643d223122202f3e0a202020203c6e6f64652069643d223222202f3e0a202020203c6564676520736f757263653d223022207461726765743d223122202f3e0a202020203c6564676520736f757263653d223122207461726765743d223222202f3e0a20203c2f67726170683e');
INSERT INTO public.records VALUES (100000000001, 15, 1, 'ring', NULL, '\x0073037633357303763336730376333473037633377303763333730376333873037633327303763339730376333173037634307303763330730376343173037632397303763432730376323873037634337303763237730376343473037632367303763435730376323573037634367303763234730376343773037632337303763438730376323273037634397303763231730376353073037632307303763531730376313973037635327303763138730376353373037631377303763534730376313673037635357303763135730376353673037631347303763537730376313373037635387303763132730376353973037631317303763630730376313073037636317302763973037636327302763873037636337302763773037636347302763673037636357302763573037636367302763473037636377302763373037636387302763273037636397302763173027630', '\x00785e15d1599503410c03c0ff413110d2be922566fc5b0d40f52c6b3fef9e67cfbbf16cbc9bcfe6bbf56cbddbcff6bbf3ecbcfb7df6fbeeefd9dfbb7fcffe497dc46efac6e50fe0100ee2300ee4500ee6700ee8900eeab00eecd00eeef08217bce0c5bde71ec40b5ef08217bce0052f78c10b5ef08217bce0052f79c94b5ef29297b7e1adc84b5ef29297bce4252f79c94b5ef29297bce215af78c52b5ef18a57f767f769bce215af78c52b5ef18a57bce215af79cd6b5ef39ad7bce635af797d57b833f09ad7bce635af79cd6b5ef38637bce10d6f78c31bdef08637bce1cdddf50ecb1bdef08637bce10deff30f205680d5');
INSERT INTO public.records VALUES (110000000001, 17, 1, 'small:1', NULL, '\x010401030200', '\x2644493f414f3f');
INSERT INTO public.records VALUES (120000000001, 13, 1, 'small:1', NULL, '\x0109070604050208030001', '\x49686541404755416f');
INSERT INTO public.records VALUES (120000000002, 9, 2, 'small:2', NULL, '\x01020100', '\x4277');
INSERT INTO public.records VALUES (130000000001, 2, 1, 'small:1', NULL, '\x0104030605020100', '\x3a466140785e');
INSERT INTO public.records VALUES (140000000001, 11, 1, 'star', NULL, '\x0101030200', '\x00785e4b2f4a2cc85088e65250c8cb4f49053314143253140cc08c9cc4a4d41c05250325202f16438d21b21a43ec6a8c90d5186157638cacc618a62635251de69ee2fcd2a2e454a89b4a128bd2534b144096839c444019c87e2294819c10cb150b002f9d3fca');
INSERT INTO public.records VALUES (150000000001, 16, 2, 'a; b', '{"lot":"007"}', '\x01010200', '\x22613b2062223b4f43433b303037');
INSERT INTO public.records VALUES (150000000002, 16, 3, 'ethanol', '{"lot":"\ud83e\uddea"}', '\x01010002', '\x657468616e6f6c3b43434f3bf09fa7aa');
INSERT INTO public.records VALUES (160000000001, 14, 1, 'L-alanine', '{"price":"1.50"}', '\x01030100020405', '\x00785e9d524d0bc2300cbdf757e40facb499fb08c82ece933ac183f7213b0c640cf1ffe36b10753ab05a72c84bd3c7cb4bb7497b6e877ee80c8573a837fd55333d5c1bd473a28cc8cd8688d0919d73fade5964689cc956a1f83594c55b16b9b314d984ef2f16b63c6569e2b5b0cda4f4e84f3e66fb41cb93c55b487975681faf25b5a514410b7c7ef3259a8561af460eab015205617b008b07408695a3146e00f005b46d47b46e6a53d172bcf4a7ae32611e73035d3e5cf2');
INSERT INTO public.records VALUES (170000000001, 18, NULL, 'nul￿0000 and ''quotes''', '{"nan":NaN,"list":[1,null]}', '\x007406690101690102730161', '\x67726170680a0c007301617406690101690102070203010100010000010100020c300066083ff8000000000000083000620179730178');
INSERT INTO public.records VALUES (170000000002, 19, NULL, 'from RDKit', NULL, '\x0102010003', '\x72646b69740a373736743367414141414151414141414241414141414141414141454141414141774141414941424351416741414141415159416141414141414d44415159416141414141414d4441516b41494141414141454c4141454542414543436749444167414441674d45424549414141414151415141414141414141414146673d3d');
INSERT INTO public.records VALUES (180000000001, 20, NULL, 'allene', NULL, '\x010203010004', '\x736d696c65730a46433d5b43405d3d4346');
INSERT INTO public.records VALUES (180000000002, 21, NULL, 'objects:2', NULL, '\x0100', '\x736d696c65730a4e');
INSERT INTO public.rejects VALUES (10000000003, 3, 'broken', NULL, 'the SMILES ''C1C'' is not valid: a ring is never closed', false, '\x4331432062726f6b656e');
INSERT INTO public.rejects VALUES (180000000003, NULL, 'objects:3', NULL, 'the SMILES ''C('' has unbalanced brackets', false, '\x736d696c65730a4328');
INSERT INTO public.rejects VALUES (180000000004, NULL, 'objects:4', NULL, 'expected a Graph or a SMILES, not NoneType; see the Graph.from_* methods', false, '\x756e757361626c650a65787065637465642061204772617068206f72206120534d494c45532c206e6f74204e6f6e65547970653b20736565207468652047726170682e66726f6d5f2a206d6574686f6473');
INSERT INTO public.rejects VALUES (190000000001, NULL, 'slow:1', NULL, 'timed out after 0.5 s', true, '\x736d696c65730a4343434343434343434343');
INSERT INTO public.settings VALUES ('scheme', 'dvicl-1');
INSERT INTO public.sources VALUES (1, 'amines.smi', '\x054aee729dcf3e6b3cd5ca7e162c93f85b1796e6b5087372dfa87daf0fa0dee8', '\x84cba769ed7732a3f2a12df3f9c3fb0e2b733fdb3db0a7a556282369251a944b', '{"format": "smiles", "header": "", "settings": {}, "simple": false}');
INSERT INTO public.sources VALUES (2, 'arcs.net', '\x3ccf4907676468bcb759ad56323c844dd50f56653e9805ef37328b0597fd2fbc', '\x3261d94efadfe7d9ca3b06294daacc14ed746835d6388d6d4a717ecf2130e28c', '{"format": "pajek", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (3, 'coloured.dimacs', '\x0497ba7d705a4f23801d0e32e4e5fbce4e00ff288c4fb0010b22b57e398b5f72', '\xd490e5fb46241899f5fa6c611c39365259caf52d19806230e08d3fa101c18045', '{"format": "dimacs", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (4, 'links.jsonl', '\x9ee661cdcbcf2c88aad7a9604ea5c850023e18c5ab112351c82369c846f0f306', '\x31e9b91c6d277bde8735b28e40f331403c06fe96bf2d1632e849aeca4d45a4c9', '{"format": "jsonl", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"]}, "simple": false}');
INSERT INTO public.sources VALUES (5, 'matrix.mtx', '\x3e3143c5a230b35d18e8dd09e8f78a72645dcaf5feca71979773189189d01db2', '\xcab50155daa7cb7899630b97fbdd1e333a4a1c6c1f74e97e4bf7dfced818c1d2', '{"format": "mtx", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (6, 'mined.gspan', '\x073bfe0744210314b083bef10d3f64ae655a03fb977b85c0f1edd9feb71350c1', '\xffec2a5e60b7cc539d164270324900c98cd6f4ca394fc3fe693b42234b31fc66', '{"format": "gspan", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"]}, "simple": false}');
INSERT INTO public.sources VALUES (7, 'named.inchi', '\x52c42035500f6120083ed7d69e2c86ad7243cb49cbe7ce32eabf765d287624e0', '\xedf11a711659c3cb26363a2c0660229a5cf5491ed7ff90131460f17c34084ffd', '{"format": "smiles", "header": "", "settings": {}, "simple": false}');
INSERT INTO public.sources VALUES (8, 'pair/PAIR', '\x48e0baf1d2630e0a8732ef4d3844201ea517750a52d2716d97756a6a9d84dcb2', '\xc2e476ef24f452aed44d9bf6cfb97d13000d9cbc8611e4e7ca3584c9263cab0b', '{"format": "tu", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"]}, "simple": false}');
INSERT INTO public.sources VALUES (9, 'path.graphml', '\xdec87f563810dc97c5821209df39d193ed4302c2fe3e65f623faec07018f99d2', '\x30d261aeae53d67ebca2f50f525bbc3b0488af74a5cfbc6d8737f7081459c012', '{"format": "graphml", "header": "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\" xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" xsi:schemaLocation=\"http://graphml.graphdrawing.org/xmlns http://graphml.graphdrawing.org/xmlns/1.0/graphml.xsd\">\n  ", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (10, 'ring.edges', '\xf924b8b99780b59eccb5df85bfd17b6233fdd125745379eb823e4638c39c4df8', '\xf2a932b5b1073319f1bc88b16323c0ddba7f8e8a0b9f400c67669501086e8d83', '{"format": "edgelist", "header": "", "settings": {"columns": [], "delimiter": " ", "directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "ends": [0, 1], "lines_before": 0, "stated_directed": false, "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (11, 'small.d6', '\x78ba75397a77928d1a4f84697639ed5ad0226e36eb021ff57319fe1634f7db57', '\x25e233734ed255911255d048491f4ecb96e927f1432d41e4991f5149785916bf', '{"format": "graph6", "header": "", "settings": {}, "simple": false}');
INSERT INTO public.sources VALUES (12, 'small.g6', '\x86235ac24629e3a850b88c698c8eea2d17d8d7050a6c94c1c9f8b41102dc45ee', '\xf11f303b74b0d99c5a173dfba840dcd374d13252ad8e6fb5675b64d83b1ba8ac', '{"format": "graph6", "header": "", "settings": {}, "simple": false}');
INSERT INTO public.sources VALUES (13, 'small.s6', '\x356f2f34963c4a98651ded9343e605050b012ae72846efdb1f6ec8dcea8aa714', '\xa5a60c5e030330ad5e3dcba1171cc6b10706eda75bbe51204d31af14131e086a', '{"format": "graph6", "header": "", "settings": {}, "simple": false}');
INSERT INTO public.sources VALUES (14, 'star.gml', '\x0044c1c7bcbf42b65a443febb4f9353b9fb19763cd7b7a955e5887c6b10586ac', '\xe3d38c15927b17d726ce8480e9e0dd5f4a5dec54bff9716c2f8fddc8f376cf3c', '{"format": "gml", "header": "", "settings": {"directed": null, "edge_defaults": ["label", "edge_label", "weight", "value"], "vertex_defaults": ["label", "node_label", "vertex_label", "element"], "whole_file": true}, "simple": false}');
INSERT INTO public.sources VALUES (15, 'table.csv', '\x6057617f301cb6628ffc72558989029eb3f4d756f03f94c0b56a3cabaa3f00e2', '\x426e0408a395b49b5a3564c1fdcb8998599c155efd42cc54f7d0691649937e05', '{"format": "csv", "header": "name;smiles;lot\n", "settings": {"columns": ["name", "smiles", "lot"], "delimiter": ";", "name": 0, "structure": 1}, "simple": false}');
INSERT INTO public.sources VALUES (16, 'vendor.sdf', '\xa647cf9c59f082cb1b009d827c240eeddc46ac498ecc98a3b864c9489a92d25b', '\xbd5f23ac79fb395e4f75d669dcdb145619aad964433884d6768d0edab0407bf9', '{"format": "sdf", "header": "", "settings": {"name": null}, "simple": false}');
INSERT INTO public.sources VALUES (17, 'added', '\xe31bcd5da77cc47df61cccb00e035d7e5294309563bf218e000000000000552b', '\x', NULL);
INSERT INTO public.sources VALUES (18, 'objects', '\x50eafc995873cfe8311a4fdf8fc1b860d81302e0081ca1b757d9ab2fab04daf9', '\x', NULL);
INSERT INTO public.sources VALUES (19, 'slow', '\x9424f77db39562c014751eb41226a4314b6426879928b19e0b543975af216f73', '\x', NULL);
SELECT pg_catalog.setval('public.entries_id_seq', 22, true);
SELECT pg_catalog.setval('public.sources_id_seq', 19, true);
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
ALTER TABLE ONLY public.records
    ADD CONSTRAINT records_pkey PRIMARY KEY (id);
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
ALTER TABLE ONLY public.chunks
    ADD CONSTRAINT chunks_source_fkey FOREIGN KEY (source) REFERENCES public.sources(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.loose_keys
    ADD CONSTRAINT loose_keys_entry_fkey FOREIGN KEY (entry) REFERENCES public.entries(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.records
    ADD CONSTRAINT records_entry_fkey FOREIGN KEY (entry) REFERENCES public.entries(id) ON DELETE RESTRICT;
