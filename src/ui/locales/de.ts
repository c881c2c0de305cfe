import type { Messages } from '../state/catalogue.js'

const messages: Messages = {
  common: {
    all: 'Alle',
    cancel: 'Abbrechen',
    clearFilter: 'Filter zurücksetzen',
    continue: 'Weiter',
    hidePassword: 'Passwort verbergen',
    loading: 'Wird geladen…',
    loadMore: 'Mehr laden',
    newLink: 'Neuen Link anfordern',
    noMatch: 'Zu diesem Filter passt nichts.',
    noMore: 'Keine weiteren',
    retry: 'Erneut versuchen',
    save: 'Speichern',
    saved: 'Gespeichert',
    showPassword: 'Passwort anzeigen',
  },
  fields: {
    captcha: 'Zeichen im Bild',
    email: 'E-Mail',
    factorCode: 'Authenticator-Code',
    factorHint: 'Hier funktioniert auch ein Wiederherstellungscode.',
    identifier: 'Benutzername, E-Mail oder Telefon',
    mailCode: 'Der gesendete Code',
    name: 'Name',
    newPassword: 'Neues Passwort',
    password: 'Passwort',
    passwordHint: 'Mindestens {min} Zeichen.',
    phone: 'Telefon',
    roles: 'Rollen',
    username: 'Benutzername',
  },
  signIn: {
    title: 'Anmelden',
    newPicture: 'Anderes Bild',
    picture: 'Ein Bild mit den einzugebenden Zeichen',
    anotherCode: 'Neuen Code senden',
    back: 'Zurück zur Anmeldung',
    challenge: 'Noch ein Schritt: Geben Sie den Code aus Ihrer Authenticator-App ein.',
    codeIntro: 'Wir senden Ihnen einen Code. Sie brauchen kein Passwort.',
    codeResent: 'Ein neuer Code wurde angefordert. Nur der neueste gilt.',
    codeSent: 'Wenn es zu „{identifier}“ ein erreichbares Konto gibt, ist ein Code unterwegs.',
    firstProof: {
      'password-needed':
        'Der Code stimmt. Dieses Konto wurde nie bestätigt. Geben Sie einmal sein Passwort ein, damit alles bleibt, wie es ist.',
      'sign-in-needed':
        'Der Code stimmt, aber dieses Konto wurde nie bestätigt. Gehen Sie zurück und melden Sie sich wie gewohnt an, damit alles bleibt, wie es ist.',
      takeOver: 'Entfernen und anmelden',
      takeOverText:
        'Wenn Sie das Konto nicht erstellt haben oder nicht mehr wissen, wie Sie sich angemeldet haben, können wir sein Passwort, seine anderen Anmeldemethoden und seine Sitzungen entfernen.',
    },
    forgot: 'Passwort vergessen?',
    haveCode: 'Ich habe schon einen Code',
    noAccount: 'Neu hier?',
    or: 'oder',
    reasons: {
      'account-deleted': 'Ihr Konto ist gelöscht.',
      'deletion-unconfirmed':
        'Die Antwort des Servers ging verloren, aber Ihre Sitzung ist beendet, wie nach dem Löschen eines Kontos. Wenn Sie sich nicht mehr anmelden können, ist das Konto gelöscht.',
      'signed-out': 'Sie haben sich abgemeldet.',
      'session-ended': 'Ihre Sitzung ist beendet. Melden Sie sich an, um fortzufahren.',
    },
    remember: 'Angemeldet bleiben',
    sendCode: 'Code senden',
    withCode: 'Mit einem Code anmelden',
    withProvider: 'Weiter mit {name}',
    confirmEmail: {
      correct: 'E-Mail korrigieren',
      done: 'Ich habe sie bestätigt',
      notYet:
        'Die E-Mail-Adresse ist noch nicht bestätigt. Öffnen Sie zuerst den Link in der Nachricht.',
      text: 'Ihr Konto braucht die zweistufige Anmeldung. Bestätigen Sie vorher {email} mit dem Link, den wir dorthin gesendet haben.',
    },
    confirmPhone:
      'Ihr Konto braucht die zweistufige Anmeldung. Bestätigen Sie vorher {phone} mit einem Code.',
  },
  signOut: {
    button: 'Abmelden',
  },
  expired: {
    title: 'Ihre Sitzung ist beendet',
    providerLeaves:
      'Bei der Anmeldung über eine andere Website verlassen Sie diese Seite und verlieren Ihre Eingaben.',
    text: 'Melden Sie sich an, um fortzufahren. Ihre Eingaben sind noch da.',
  },
  impersonation: {
    title: 'Identitätswechsel',
    banner: 'Sie handeln bis {time} als {name}.',
    ended: 'Der Identitätswechsel ist beendet',
    endedText: 'Sie können nicht mehr als {name} handeln.',
    stop: 'Zurück zu Ihrem Konto',
    question: 'Als {name} handeln?',
    start: 'Als diese Person handeln',
    text: 'Nutzen Sie die App bis zu eine Stunde lang wie diese Person. Was Sie dabei tun, ändert ihre echten Daten, und das Protokoll nennt Sie beide.',
  },
  errors: {
    'account-disabled': 'Dieses Konto ist deaktiviert. Wenden Sie sich an einen Administrator.',
    'already-linked':
      'Dieses Konto ist mit einem anderen Benutzer verknüpft, oder Sie haben schon ein anderes verknüpft.',
    busy: 'Der Server ist ausgelastet. Versuchen Sie es gleich noch einmal.',
    'challenge-expired':
      'Diese Anmeldung lässt sich nicht mehr abschließen. Bitte beginnen Sie neu.',
    'email-in-use':
      'Ein Konto hat diese E-Mail-Adresse bereits. Melden Sie sich dort an und verknüpfen Sie beide auf Ihrer Kontoseite.',
    'email-unconfirmed':
      'Bestätigen Sie zuerst Ihre E-Mail-Adresse. Ihre Kontoseite kann den Link erneut senden.',
    'feature-off': 'Das ist auf dem Server ausgeschaltet.',
    forbidden: 'Ihr Konto darf das nicht.',
    impersonating: 'Sie können ein Konto nicht ändern, während Sie als dessen Benutzer handeln.',
    internal: 'Auf dem Server ist ein Fehler aufgetreten. Versuchen Sie es erneut.',
    'invalid-credentials':
      'Diese Angaben passen zu keinem Konto. Prüfen Sie sie und versuchen Sie es erneut.',
    'invalid-input':
      'Der Server hat die Eingabe abgelehnt. Prüfen Sie sie und versuchen Sie es erneut.',
    'invalid-token': 'Dieser Link ist abgelaufen, wurde widerrufen oder schon verwendet.',
    'not-found': 'Das gibt es nicht. Vielleicht wurde es gelöscht.',
    'origin-not-allowed':
      'Der Server nimmt von dieser Adresse keine Anfragen an. Öffnen Sie die App unter ihrer öffentlichen URL.',
    'passkey-needed': 'Dafür braucht Ihr Konto seinen Passkey.',
    'passkey-not-given':
      'Es wurde kein Passkey verwendet. Die Abfrage wurde geschlossen, oder dieses Gerät hat keinen.',
    'passkey-refused':
      'Der Passkey wurde nicht angenommen, vielleicht weil es zu lange dauerte. Versuchen Sie es erneut.',
    'passkey-unknown': 'Dieser Passkey gehört zu keinem Konto mehr. Melden Sie sich anders an.',
    'passkey-unsupported': 'Dieser Browser oder dieses Gerät unterstützt keine Passkeys.',
    'passkey-wrong-site':
      'Passkeys funktionieren unter dieser Adresse nicht. Öffnen Sie die App über ihren Namen, etwa localhost, und nicht über eine IP-Adresse.',
    'phone-unconfirmed': 'Bestätigen Sie zuerst Ihre Telefonnummer.',
    'provider-failed': 'Die andere Website konnte Sie nicht anmelden. Versuchen Sie es erneut.',
    'provider-refused': 'Die Anmeldung wurde auf der anderen Website abgebrochen.',
    'provider-unavailable':
      'Die andere Website ist nicht erreichbar. Versuchen Sie es später erneut.',
    'rate-limited': 'Zu viele Versuche. Versuchen Sie es später erneut.',
    'recent-sign-in-required': 'Dafür ist eine frische Anmeldung nötig. Versuchen Sie es erneut.',
    'retry-at': 'Zu viele Versuche. Versuchen Sie es {when} erneut.',
    'script-not-loaded':
      'Diese Seite konnte nicht geladen werden. Prüfen Sie Ihre Verbindung und versuchen Sie es erneut.',
    'session-ended': 'Ihre Sitzung endete, bevor das erledigt war. Bitte versuchen Sie es erneut.',
    'sign-up-closed':
      'Die Registrierung ist geschlossen. Bitten Sie einen Administrator um ein Konto.',
    taken:
      'Ein anderes Konto hat diesen Namen, diese E-Mail-Adresse oder diese Telefonnummer bereits.',
    'too-large': 'Das ist zu viel, um es auf einmal zu senden.',
    unauthenticated: 'Ihre Sitzung endete, bevor das erledigt war. Bitte versuchen Sie es erneut.',
    unavailable: 'Der Server ist nicht verfügbar. Versuchen Sie es gleich noch einmal.',
    unexpected: 'Ein Fehler ist aufgetreten. Versuchen Sie es erneut.',
    unreachable:
      'Der Server ist nicht erreichbar. Prüfen Sie Ihre Verbindung und versuchen Sie es erneut.',
    'cannot-impersonate': 'Die Identität eines Administrators lässt sich nicht annehmen.',
    'has-recovery-codes':
      'Sie haben schon Wiederherstellungscodes. Laden Sie die Seite neu, um sie zu ersetzen.',
    'last-admin':
      'Das ist der letzte Administrator. Ernennen Sie einen weiteren und warten Sie, bis er sich angemeldet hat.',
    'last-way-in': 'Das ist Ihre einzige Anmeldemethode. Legen Sie zuerst ein Passwort fest.',
    'not-copied':
      'Der Browser hat das Kopieren nicht erlaubt. Markieren Sie den Text und kopieren Sie ihn selbst.',
    'passkey-exists': 'Dieses Gerät hat schon einen Passkey für Ihr Konto.',
    'second-factor-required':
      'Ihr Konto muss die zweistufige Anmeldung haben. Fügen Sie erst eine andere Methode hinzu, bevor Sie diese entfernen.',
    'set-up-expired':
      'Die Einrichtung ist abgelaufen. Löschen Sie den Eintrag aus Ihrer Authenticator-App und richten Sie sie neu ein.',
    'too-many-passkeys': 'Ihr Konto hat die Höchstzahl an Passkeys. Entfernen Sie zuerst einen.',
  },
  fieldErrors: {
    'at-most': 'Verwenden Sie höchstens {max} Zeichen.',
    'code-used-up':
      'Dieser Code ist nach zu vielen Fehlversuchen verbraucht. Fordern Sie einen neuen an.',
    'control-character':
      'Das enthält ein unsichtbares Zeichen. Tippen Sie es ein, statt es einzufügen.',
    'email-format': 'Geben Sie eine Adresse wie kim@example.com ein.',
    'identifier-required': 'Geben Sie Benutzername, E-Mail oder Telefon an.',
    invalid: 'Das ist ungültig.',
    'password-breached':
      'Dieses Passwort ist in einem Datenleck aufgetaucht. Wählen Sie ein anderes.',
    'password-common': 'Dieses Passwort ist zu verbreitet.',
    'password-long': 'Verwenden Sie höchstens 128 Zeichen.',
    'password-short': 'Verwenden Sie mindestens {min} Zeichen.',
    'phone-format': 'Prüfen Sie die Nummer und ergänzen Sie die Ländervorwahl, etwa +49.',
    required: 'Füllen Sie dieses Feld aus.',
    taken: 'Ein anderes Konto verwendet das bereits.',
    'too-long': 'Das ist zu lang.',
    'username-format': 'Verwenden Sie Buchstaben, auf Wunsch auch Ziffern und . _ -',
    'username-length': 'Verwenden Sie 3 bis 20 Zeichen.',
    'wrong-code': 'Dieser Code ist falsch, verbraucht oder abgelaufen.',
    'wrong-password': 'Dieses Passwort ist falsch.',
    'password-or-email':
      'Legen Sie ein Passwort fest oder geben Sie eine E-Mail-Adresse für eine Einladung an.',
    'role-format': 'Verwenden Sie Buchstaben, Ziffern und Bindestriche.',
    'role-space':
      'Eine Rolle hat keine Leerzeichen. Schreiben Sie support-agent und trennen Sie Rollen mit Kommas.',
    'same-email': 'Das ist bereits Ihre E-Mail-Adresse.',
  },
  signUp: {
    title: 'Konto erstellen',
    alreadyDone: 'Ihr früherer Versuch hatte das Konto erstellt, und Sie sind jetzt angemeldet',
    button: 'Konto anlegen',
    done: 'Ihr Konto ist bereit',
    doneText: 'Sie können sich jetzt als {name} anmelden.',
    haveAccount: 'Sie haben schon ein Konto?',
    intro:
      'Geben Sie mindestens einen Benutzernamen, eine E-Mail-Adresse oder eine Telefonnummer an. Mit jeder Angabe können Sie sich anmelden.',
    maybeYours:
      'Wenn dieses Konto Ihnen gehört, etwa von einem früheren Versuch, melden Sie sich stattdessen an.',
  },
  account: {
    title: 'Konto',
    menu: 'Ihr Konto',
    ownFields: 'Weitere Angaben',
    delete: 'Konto löschen',
    deleteQuestion: 'Das Konto {name} löschen?',
    deleteText: 'Alle Ihre Daten werden mitgelöscht. Das lässt sich nicht rückgängig machen.',
    details: 'Ihre Angaben',
    remove: 'Entfernen',
    removePicture: 'Bild entfernen',
    removePictureQuestion: 'Ihr Bild entfernen?',
    removePictureText: 'Es kommt auch bei einer Anmeldung nicht zurück.',
    removeQuestion: '{name} aus Ihrem Konto entfernen?',
    removeText: 'Sie können sich damit nicht mehr anmelden.',
  },
  passkeys: {
    challenge: 'Noch ein Schritt: Verwenden Sie Ihren Passkey.',
    signIn: 'Mit einem Passkey anmelden',
    use: 'Passkey verwenden',
    title: 'Passkeys',
    add: 'Passkey hinzufügen',
    added: 'Der Passkey ist hinzugefügt',
    addedAt: 'Hinzugefügt: {time}',
    remove: '{name} entfernen',
    removed: 'Der Passkey ist entfernt',
    removeQuestion: 'Den Passkey „{name}“ entfernen?',
    removeText:
      'Er meldet Sie nicht mehr an. Damit angemeldete Geräte bleiben angemeldet. Löschen Sie ihn auch von Ihrem Gerät oder aus Ihrem Passwortmanager.',
    rename: '{name} umbenennen',
    renameTitle: 'Passkey umbenennen',
    synced: 'Synchronisiert',
    text: 'Melden Sie sich mit Fingerabdruck, Gesicht oder Displaysperre an, ohne Passwort.',
    unnamed: 'Passkey',
    usedAt: 'Zuletzt verwendet: {time}',
  },
  users: {
    title: 'Benutzer',
    invitation: {
      badge: 'Eingeladen',
      resend: 'Einladung erneut senden',
      sent: 'Eine Einladung ist unterwegs an {email}',
      text: 'Die Einladung an {email} wurde noch nicht angenommen.',
      title: 'Einladung',
    },
    access: 'Zugang',
    actions: {
      endSessions: {
        button: 'Überall abmelden',
        question: '{name} überall abmelden?',
        text: 'Beendet die Sitzungen auf allen Geräten dieser Person.',
        done: 'Überall abgemeldet',
      },
      removeFactor: {
        button: 'Zweistufige Anmeldung ausschalten',
        question: 'Zweistufige Anmeldung für {name} ausschalten?',
        text: 'Für jemanden, der Authenticator und Wiederherstellungscodes verloren hat. Die Person wird überall abgemeldet. Ist für sie ein zweiter Faktor Pflicht, werden auch ihre Passkeys entfernt, und sie richtet bei der nächsten Anmeldung einen neuen ein.',
        done: 'Die zweistufige Anmeldung ist aus',
      },
      disable: {
        button: 'Deaktivieren',
        question: '{name} deaktivieren?',
        text: 'Meldet die Person ab und sperrt sie aus. Ihre Daten bleiben erhalten.',
        done: 'Der Benutzer ist deaktiviert',
      },
      enable: {
        button: 'Aktivieren',
        question: '{name} aktivieren?',
        text: 'Erlaubt der Person wieder, sich anzumelden.',
        done: 'Der Benutzer ist aktiviert',
      },
      delete: {
        button: 'Löschen',
        question: '{name} löschen?',
        text: 'Löscht das Konto mit allen Daten. Das lässt sich nicht rückgängig machen.',
        done: 'Der Benutzer ist gelöscht',
      },
    },
    active: 'Aktiv',
    activity: 'Aktivität',
    added: 'Der Benutzer ist hinzugefügt',
    closeSignUp: 'Registrierung schließen',
    disabled: 'Deaktiviert',
    firstPassword: 'Passwort (optional)',
    invited: 'Der Benutzer ist hinzugefügt, und eine Einladung ist unterwegs an {email}',
    inviteHint:
      'Lassen Sie es leer, um eine Einladung zu senden, oder verwenden Sie mindestens {min} Zeichen.',
    new: 'Benutzer hinzufügen',
    one: 'Benutzer',
    openSignUp: 'Registrierung öffnen',
    otherRoles: 'Weitere Rollen (optional)',
    otherRolesHint: 'Trennen Sie sie mit Kommas.',
    passwordText: 'Ein neues Passwort meldet die Person überall ab.',
    removes: {
      email:
        'Das Speichern entfernt die E-Mail-Adresse. Damit ist dann weder eine Anmeldung noch ein Zurücksetzen des Passworts möglich.',
      phone:
        'Das Speichern entfernt die Telefonnummer. Damit ist dann keine Anmeldung mehr möglich.',
      username:
        'Das Speichern entfernt den Benutzernamen. Damit ist dann keine Anmeldung mehr möglich.',
    },
    role: 'Rolle',
    search: 'Suchen',
    self: {
      badge: 'Sie',
      delete:
        'Das ist Ihr eigenes Konto. Es wird mit allen Daten gelöscht, und Sie werden abgemeldet. Das lässt sich nicht rückgängig machen.',
      demote:
        'Das ist Ihr eigenes Konto. Nach dem Speichern können Sie diese Seiten nicht mehr öffnen.',
      disable:
        'Das ist Ihr eigenes Konto. Sie werden abgemeldet, und nur ein anderer Administrator kann Sie wieder zulassen.',
      endSessions: 'Das ist Ihr eigenes Konto. Sie werden auch hier abgemeldet.',
      password: 'Ihr eigenes Passwort ändern Sie auf Ihrer Kontoseite.',
      removeFactor:
        'Das ist Ihr eigenes Konto. Sie werden überall abgemeldet, und die Anmeldung fragt nicht mehr nach einem Code.',
    },
    signUpIsClosed: 'Nur Administratoren können Konten hinzufügen.',
    signUpIsOpen: 'Jeder kann ein Konto erstellen.',
    status: 'Status',
  },
  audit: {
    title: 'Protokoll',
    search: 'Benutzer',
    by: 'von {name}',
    deletedUser: 'gelöschter Benutzer {id}',
    details: {
      code: 'Anmeldecode',
      disabled: 'deaktiviert',
      email: 'E-Mail',
      everyone: 'alle',
      locale: 'Sprache',
      name: 'Name',
      one: 'ein Gerät',
      passkey: 'Passkey',
      'password grant': 'Password Grant',
      password: 'Passwort',
      phone: 'Telefon',
      picture: 'Bild',
      'second factor': 'Authenticator-Code',
      username: 'Benutzername',
    },
    event: 'Ereignis',
    events: {
      'sign-up': 'Registriert',
      'sign-in': 'Angemeldet',
      'secret-resealed': 'Gespeicherte Werte auf ein neues Secret umgestellt',
      'sign-in-failed': 'Anmeldung fehlgeschlagen',
      'sign-in-refused': 'Eine Regel hat eine Anmeldung abgelehnt',
      'sign-up-refused': 'Eine Regel hat eine Registrierung abgelehnt',
      'sign-out': 'Abgemeldet',
      'token-reuse': 'Ein altes Token wurde erneut verwendet',
      'password-changed': 'Passwort geändert',
      'password-reset': 'Passwort zurückgesetzt',
      'email-changed': 'E-Mail geändert',
      'email-verified': 'E-Mail bestätigt',
      'phone-verified': 'Telefonnummer bestätigt',
      'second-factor-on': 'Zweistufige Anmeldung eingeschaltet',
      'second-factor-off': 'Zweistufige Anmeldung ausgeschaltet',
      'recovery-codes-renewed': 'Wiederherstellungscodes ersetzt',
      'provider-linked': 'Konto verknüpft',
      'provider-unlinked': 'Verknüpfung gelöst',
      'passkey-added': 'Passkey hinzugefügt',
      'passkey-renamed': 'Passkey umbenannt',
      'passkey-removed': 'Passkey entfernt',
      'sessions-ended': 'Sitzungen beendet',
      'user-created': 'Benutzer hinzugefügt',
      'user-updated': 'Benutzer bearbeitet',
      'user-disabled': 'Benutzer deaktiviert',
      'user-enabled': 'Benutzer aktiviert',
      'user-deleted': 'Benutzer gelöscht',
      'impersonation-started': 'Identitätswechsel begonnen',
      'impersonation-ended': 'Identitätswechsel beendet',
      'users-imported': 'Benutzer importiert',
      'users-exported': 'Benutzer exportiert',
      'invitation-sent': 'Einladung gesendet',
      'invitation-accepted': 'Einladung angenommen',
      'roles-changed': 'Rollen geändert',
      'sign-up-opened': 'Registrierung geöffnet',
      'sign-up-closed': 'Registrierung geschlossen',
      'database-copied': 'Aus SQLite kopiert',
      'key-rotated': 'Signaturschlüssel gewechselt',
    },
    everyone: 'Alle Benutzer anzeigen',
    none: 'Hier erscheinen Anmeldungen und Änderungen an Konten.',
    noRoles: 'keine Rollen',
  },
  roles: {
    user: 'Benutzer',
    admin: 'Administrator',
  },
  forgot: {
    title: 'Passwort vergessen?',
    button: 'Link senden',
    intro: 'Wir senden Ihnen einen Link, mit dem Sie ein neues wählen.',
    sent: 'Sehen Sie in Ihr Postfach',
    sentText:
      'Wenn es zu „{identifier}“ ein Konto mit E-Mail-Adresse gibt, ist ein Link unterwegs.',
  },
  reset: {
    title: 'Neues Passwort wählen',
    button: 'Passwort festlegen',
    dead: 'Wenn Sie damit schon ein Passwort festgelegt haben, melden Sie sich mit diesem an.',
    done: 'Ihr Passwort ist geändert, und Ihre Geräte sind abgemeldet.',
    firstDone: 'Ihr Passwort ist festgelegt.',
    firstIntro:
      'Dies gilt für {email}, noch ohne Passwort. Alle angemeldeten Geräte werden abgemeldet.',
    intro: 'Dies gilt für {email}. Ein neues Passwort meldet alle Ihre Geräte ab.',
    passkeys: 'Ihre Passkeys',
    phone: 'Ihre Telefonnummer',
    removed:
      'Um {removed} wieder zur Anmeldung zu nutzen, melden Sie sich zuerst mit Ihrem Passwort an und fügen Sie die Methode auf Ihrer Kontoseite hinzu.',
    removes:
      'Diese E-Mail-Adresse wurde nie bestätigt, daher könnte jemand anderes das Konto erstellt haben. Um diese Person auszusperren, entfernt das Zurücksetzen auch {removed} als Anmeldemethode.',
  },
  verify: {
    title: 'E-Mail-Adresse bestätigen',
    button: 'Adresse bestätigen',
    dead: 'Ihre Kontoseite zeigt, ob die E-Mail-Adresse bestätigt ist, und kann einen neuen Link senden.',
    done: 'Ihre Adresse ist bestätigt.',
    intro: 'Mit einem Klick bestätigen Sie, dass {email} Ihnen gehört.',
    needs: {
      password:
        'Um {email} zu bestätigen, geben Sie das Passwort des Kontos ein. Dieser Browser war dort noch nicht angemeldet.',
      'sign-in':
        'Um {email} zu bestätigen, melden Sie sich zuerst in diesem Browser beim Konto an. Öffnen Sie dann den Link erneut.',
    },
    notYours:
      'Wenn Sie das nicht angefordert haben, schließen Sie diese Seite. Es ändert sich nichts.',
    takeOver: 'Ich habe das Passwort nicht',
    takeOverText:
      'Vielleicht hat sich jemand anderes mit {email} registriert. Mit einem neuen Passwort gehört das Konto Ihnen: Alle Geräte werden abgemeldet und die anderen Anmeldemethoden entfernt.',
    toAccount: 'Zu Ihrem Konto',
  },
  mailLink: {
    otherUser: 'Dieser Browser ist als {name} angemeldet, und der Link galt für {email}.',
    stay: 'Angemeldet bleiben',
    switchUser: 'Abmelden und Konto wechseln',
  },
  profile: {
    title: 'Profil',
    edit: 'Bearbeiten',
    id: 'Benutzer-ID',
    notSet: 'Nicht festgelegt',
    since: 'Dabei seit',
  },
  email: {
    address: 'E-Mail-Adresse',
    alsoCancels: '{text} Das bricht auch die Änderung Ihrer E-Mail-Adresse zu {email} ab.',
    cancel: 'Änderung abbrechen',
    cancelled: 'Es steht keine Änderung der E-Mail-Adresse mehr aus',
    change: 'Adresse ändern',
    linkSent:
      'Öffnen Sie den Link, den wir an {email} gesendet haben, um die Adresse zu bestätigen.',
    pending:
      'Um Ihre E-Mail-Adresse zu {email} zu ändern, öffnen Sie den Link, den wir dorthin senden. Hat ein anderes Konto diese Adresse bereits, wird kein Link gesendet.',
    removed: 'Die E-Mail-Adresse ist entfernt',
    removeText:
      'Sie können sich damit nicht mehr anmelden, kein vergessenes Passwort zurücksetzen und keine Sicherheitshinweise erhalten.',
    resend: 'Link erneut senden',
    resent: 'Der Link wurde erneut angefordert',
    unverified: 'Nicht bestätigt',
    verified: 'Bestätigt',
  },
  phone: {
    title: 'Telefonnummer',
    confirm: 'Nummer bestätigen',
    done: 'Ihre Nummer ist bestätigt',
  },
  password: {
    change: 'Passwort ändern',
    changed: 'Das Passwort ist geändert',
    current: 'Aktuelles Passwort',
    set: 'Passwort festlegen',
    text: 'Ein neues Passwort meldet Ihre anderen Geräte ab.',
    wasSet: 'Das Passwort ist festgelegt',
  },
  dropped: {
    title: 'Neues Passwort festlegen',
    later: 'Nicht jetzt',
    text: 'Dieses Konto war nie bestätigt worden, daher könnte jemand anderes es erstellt haben. Um diese Person auszusperren, haben wir das alte Passwort und die anderen Anmeldemethoden entfernt und alle anderen Geräte abgemeldet.',
  },
  factor: {
    title: 'Zweistufige Anmeldung',
    copied: 'Der Schlüssel ist kopiert',
    copy: 'Schlüssel kopieren',
    newKey:
      'Dieser Schlüssel ist neu. Wenn Sie schon einen gescannt haben, löschen Sie den Eintrag aus Ihrer Authenticator-App und scannen Sie erneut.',
    open: 'Im Authenticator öffnen',
    passkey:
      'Ein. Ihr Passkey ist der zweite Schritt jeder Anmeldung. Sie können auch eine Authenticator-App hinzufügen.',
    codes: 'Wiederherstellungscodes',
    codesLeft: 'Verbleibende Wiederherstellungscodes: {count}',
    codesMissing:
      'Vielleicht haben Sie Ihre Wiederherstellungscodes nicht: Sie wurden nicht als aufbewahrt markiert oder kamen nie an. Fordern Sie jetzt neue an. Frühere Codes gelten dann nicht mehr.',
    codesText:
      'Bewahren Sie diese Wiederherstellungscodes sicher auf. Jeder meldet Sie einmal ohne Authenticator an. Sie werden nicht noch einmal angezeigt.',
    disable: 'Ausschalten',
    disabled: 'Die zweistufige Anmeldung ist aus',
    disableQuestion: 'Zweistufige Anmeldung ausschalten?',
    disableText:
      'Die Anmeldung fragt nicht mehr nach einem Code, und Ihre Wiederherstellungscodes gelten nicht mehr. Ihre anderen Geräte werden abgemeldet.',
    download: 'Herunterladen',
    enable: 'Einschalten',
    enableText: 'Das Einschalten meldet Ihre anderen Geräte ab.',
    kept: 'Ich habe sie aufbewahrt',
    leave: 'Verlassen',
    leaveQuestion: 'Ohne Ihre Wiederherstellungscodes verlassen?',
    leaveText:
      'Sie werden nicht noch einmal angezeigt. Ohne sie sind Sie ausgesperrt, wenn Sie Ihren Authenticator verlieren.',
    noCodes:
      'Sie haben keine Wiederherstellungscodes. Ohne sie sind Sie ausgesperrt, wenn Sie Ihren Authenticator verlieren.',
    off: 'Aus. Ergänzen Sie jede Anmeldung um einen Code aus einer Authenticator-App.',
    on: 'Ein. Jede Anmeldung fragt nach einem Code aus Ihrer Authenticator-App.',
    qr: 'QR-Code für Ihre Authenticator-App',
    renew: 'Neue Wiederherstellungscodes',
    firstCodes:
      'Die zweistufige Anmeldung ist eingeschaltet, und Sie haben keine Wiederherstellungscodes. Fordern Sie sie jetzt an: Damit melden Sie sich an, wenn Sie Ihren Authenticator verlieren.',
    replace: 'Zu neuem Authenticator wechseln',
    required:
      'Ihr Konto braucht die zweistufige Anmeldung. Richten Sie sie jetzt ein, um die Anmeldung abzuschließen.',
    showCodes: 'Codes anzeigen',
    renewQuestion: 'Ihre Wiederherstellungscodes ersetzen?',
    renewText: 'Die alten gelten dann nicht mehr.',
    scan: 'Scannen Sie dies mit Ihrer Authenticator-App oder tippen Sie dort den Schlüssel unten ein. Geben Sie dann den angezeigten Code ein.',
    setUp: 'Einrichten',
  },
  providers: {
    title: 'Verknüpfte Konten',
    link: 'Verknüpfen',
    linked: 'Verknüpft',
    notLinked: 'Nicht verknüpft',
    text: 'Melden Sie sich mit einem Konto an, das Sie anderswo haben.',
    unlink: 'Trennen',
    unlinkQuestion: '{name} trennen?',
    unlinkText: 'Sie können sich bei diesem Konto nicht mehr mit {name} anmelden.',
  },
  devices: {
    title: 'Geräte',
    current: 'Dieses Gerät',
    bound: 'Durch einen Schlüssel auf dem Gerät geschützt',
    ended: 'Abgemeldet',
    endOthers: 'Alle anderen Geräte abmelden',
    endOthersQuestion: 'Alle anderen Geräte abmelden?',
    endQuestion: '{name} abmelden?',
    endText: 'Hier bleiben Sie angemeldet.',
    text: 'Wo Sie angemeldet sind und wann jedes Gerät zuletzt verwendet wurde.',
    unknown: 'Unbekanntes Gerät',
  },
  identity: {
    title: 'Bestätigen Sie, dass Sie es sind',
    password: 'Diese Änderung braucht noch einmal Ihr Passwort.',
    code: 'Diese Änderung braucht einen Code, den wir Ihnen senden, oder eine neue Anmeldung. Bei einer neuen Anmeldung verlassen Sie diese Seite und verlieren Ihre Eingaben.',
    'sign-in':
      'Diese Änderung braucht eine neue Anmeldung. Dabei verlassen Sie diese Seite und verlieren Ihre Eingaben.',
    signInAgain: 'Erneut anmelden',
  },
}

export default messages
